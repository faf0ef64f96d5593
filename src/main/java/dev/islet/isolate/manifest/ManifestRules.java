package dev.islet.isolate.manifest;

import dev.islet.isolate.IsolationRequest;
import dev.islet.isolate.PatchPackage;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.workspace.Project;
import java.util.Map;

/** What differs between the layouts in an artifact's manifests. */
public sealed interface ManifestRules permits ProductionManifests, WorkspaceManifests {
    /** Fits the root's entry points to where its files now lie. */
    void fitRoot(PrunedWorkspace cut, IsolationRequest request);

    /** Whether the artifact's user goes by a field of runtimes, {@code engines} or {@code devEngines}. */
    boolean heeds(String runtimesField);

    /** The target's scripts, before any is left out. */
    Map<String, String> scriptsOfTarget(PrunedWorkspace cut, IsolationRequest request);

    /** The scripts of a package that isn't the target, before any is left out. */
    default Map<String, String> scriptsOf(Project other, IsolationRequest request) {
        return other.scripts();
    }

    /** Whether {@code prepare} and the scripts that nothing calls stay, where no option names scripts. */
    boolean keepsDevelopmentScripts();

    /** Whether a path from the workspace root ships because a script of this package names it. */
    boolean shipsNamed(Project project, String path);

    /** A script that runs in the artifact, with its paths as they must read there. */
    String relocated(String script, LockedPackage node, PrunedWorkspace cut, IsolationRequest request);

    /** Ships patch-package's patches. Tells the command that applies them where the manifest's hook can't; empty for none. */
    String carryPatches(PatchPackage patchPackage, PrunedWorkspace cut);
}
