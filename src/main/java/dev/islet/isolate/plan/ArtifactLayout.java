package dev.islet.isolate.plan;

import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.IsolationRequest;
import dev.islet.isolate.Layout;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.isolate.manifest.InstallFiles;
import dev.islet.lockfile.ReleaseLookup;

/** How one {@link Layout} selects packages, writes their manifests and gathers their files. */
sealed interface ArtifactLayout permits IsolateLayout, WorkspaceLayout, DockerLayout {
    static ArtifactLayout of(Options options) {
        return switch (options.layout()) {
            case ISOLATE -> new IsolateLayout();
            case WORKSPACE -> new WorkspaceLayout();
            case DOCKER -> new DockerLayout();
        };
    }

    Selection select(IsolationRequest request);

    InstallFiles installFiles(Selection selection, ReleaseLookup registry);

    AssembledArtifact assemble(Selection selection, BuiltTree built, ReleaseLookup registry);
}
