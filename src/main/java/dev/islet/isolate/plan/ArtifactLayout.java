package dev.islet.isolate.plan;

import dev.islet.isolate.Additions;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.IsolationRequest;
import dev.islet.isolate.Layout;
import dev.islet.isolate.Selection;
import dev.islet.isolate.manifest.InPlaceManifests;
import dev.islet.isolate.manifest.InstallFiles;
import dev.islet.isolate.manifest.ProductionManifests;
import dev.islet.lockfile.ReleaseLookup;

/** How one {@link Layout} selects packages, writes their manifests and gathers their files. */
sealed interface ArtifactLayout permits ProductionLayout, WorkspaceLayout, DockerLayout {
    static ArtifactLayout of(IsolationRequest request) {
        return switch (request.options().layout()) {
            case ISOLATE, IN_PLACE ->
                new ProductionLayout(request.keepsItsPlace() ? new InPlaceManifests() : new ProductionManifests());
            case WORKSPACE -> new WorkspaceLayout();
            case DOCKER -> new DockerLayout();
        };
    }

    Selection select(IsolationRequest request);

    InstallFiles installFiles(Selection selection, ReleaseLookup registry);

    AssembledArtifact assemble(Selection selection, BuiltTree built, Additions additions, ReleaseLookup registry);
}
