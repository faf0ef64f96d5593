package dev.islet.isolate.plan;

import dev.islet.isolate.Additions;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.IsolationRequest;
import dev.islet.isolate.Selection;
import dev.islet.isolate.files.WorkspaceFiles;
import dev.islet.isolate.manifest.InstallFiles;
import dev.islet.isolate.manifest.WorkspaceManifests;
import dev.islet.isolate.select.WorkspaceSelector;
import dev.islet.lockfile.ReleaseLookup;

/** The monorepo cut down to the target, ready to build. */
final class WorkspaceLayout implements ArtifactLayout {
    @Override
    public Selection select(IsolationRequest request) {
        return WorkspaceSelector.select(request);
    }

    @Override
    public InstallFiles installFiles(Selection selection, ReleaseLookup registry) {
        return InstallFiles.of(selection, new WorkspaceManifests(), registry);
    }

    @Override
    public AssembledArtifact assemble(
            Selection selection, BuiltTree built, Additions additions, ReleaseLookup registry) {
        return AssembledArtifact.unbuilt(WorkspaceFiles.assemble(selection, installFiles(selection, registry), built));
    }
}
