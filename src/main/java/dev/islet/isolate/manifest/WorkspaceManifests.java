package dev.islet.isolate.manifest;

import dev.islet.isolate.IsolationRequest;
import dev.islet.isolate.PatchPackage;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Project;
import java.util.Map;

/** Manifests for a workspace that is yet to be built. Every package is where it was, so no path changes. */
public final class WorkspaceManifests implements ManifestRules {
    @Override
    public void fitRoot(PrunedWorkspace cut, IsolationRequest request) {}

    @Override
    public boolean heeds(String runtimesField) {
        return true;
    }

    @Override
    public Map<String, String> scriptsOfTarget(PrunedWorkspace cut, IsolationRequest request) {
        return request.target().scripts();
    }

    @Override
    public boolean keepsDevelopmentScripts() {
        return true;
    }

    @Override
    public boolean shipsNamed(Project project, String path) {
        return RepoPaths.contains(project.dir(), path) && path.contains(".");
    }

    @Override
    public String relocated(String script, LockedPackage node, PrunedWorkspace cut, IsolationRequest request) {
        return script;
    }

    @Override
    public String carryPatches(PatchPackage patchPackage, PrunedWorkspace cut) {
        return patchPackage.carryInPlace(cut);
    }
}
