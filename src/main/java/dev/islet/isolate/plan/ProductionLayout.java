package dev.islet.isolate.plan;

import dev.islet.isolate.Additions;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.IsolationRequest;
import dev.islet.isolate.Selection;
import dev.islet.isolate.files.ProductionFiles;
import dev.islet.isolate.manifest.InstallFiles;
import dev.islet.isolate.manifest.ManifestRules;
import dev.islet.isolate.select.ProductionSelector;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.problem.Problem;
import java.util.List;

/** The built target for production only: at the root in the {@code isolate} layout, at its own path in {@code in-place}. */
record ProductionLayout(ManifestRules rules) implements ArtifactLayout {
    @Override
    public Selection select(IsolationRequest request) {
        return ProductionSelector.select(request);
    }

    @Override
    public InstallFiles installFiles(Selection selection, ReleaseLookup registry) {
        return InstallFiles.of(selection, rules, registry);
    }

    @Override
    public AssembledArtifact assemble(
            Selection selection, BuiltTree built, Additions additions, ReleaseLookup registry) {
        Deployment deployment = new Deployment(selection, built, additions.packages(), registry);
        InstallFiles installation = installFiles(deployment.selection(), registry);
        AssembledArtifact artifact = new ProductionFiles(
                        deployment.selection(), installation, built, deployment.application())
                .assemble(deployment.sources(), deployment.restored(), additions);
        List<Problem> ofStart = new StartWarnings(deployment, installation)
                .all().stream().distinct().toList();
        return artifact.with(artifact.plan().withMoreWarnings(ofStart));
    }
}
