package dev.islet.isolate.plan;

import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.IsolationRequest;
import dev.islet.isolate.Selection;
import dev.islet.isolate.files.ProductionFiles;
import dev.islet.isolate.manifest.InstallFiles;
import dev.islet.isolate.manifest.ProductionManifests;
import dev.islet.isolate.select.ProductionSelector;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.problem.Problem;
import java.util.List;

/** The built target at the root, for production only. */
final class IsolateLayout implements ArtifactLayout {
    @Override
    public Selection select(IsolationRequest request) {
        return ProductionSelector.select(request);
    }

    @Override
    public InstallFiles installFiles(Selection selection, ReleaseLookup registry) {
        return InstallFiles.of(selection, new ProductionManifests(), registry);
    }

    @Override
    public AssembledArtifact assemble(Selection selection, BuiltTree built, ReleaseLookup registry) {
        Deployment deployment = new Deployment(selection, built, registry);
        InstallFiles installation = installFiles(deployment.selection(), registry);
        AssembledArtifact artifact = new ProductionFiles(
                        deployment.selection(), installation, built, deployment.application())
                .assemble(deployment.sources(), deployment.restored());
        List<Problem> ofStart = new StartWarnings(deployment, installation)
                .all().stream().distinct().toList();
        return artifact.with(artifact.plan().withMoreWarnings(ofStart));
    }
}
