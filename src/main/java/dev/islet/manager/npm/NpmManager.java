package dev.islet.manager.npm;

import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.NpmrcWriter;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.manager.BuildpackSupport;
import dev.islet.manager.Machine;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManager;
import dev.islet.manager.ToolPackage;
import dev.islet.manager.UnlockedGraph;
import dev.islet.workspace.Family;
import dev.islet.workspace.ManifestForm;
import dev.islet.workspace.Workspace;
import dev.islet.workspace.WorkspaceRules;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** npm 7 and later. */
public final class NpmManager implements PackageManager {

    private static final ManagerFacts FACTS = new ManagerFacts(
            Family.NPM,
            List.of(Family.NPM.lockfile(), NpmLockfile.SHRINKWRAP),
            "",
            WorkspaceRules.fromManifest(false, ManifestForm.COMMAND_FOLDER),
            ToolPackage.of("npm", "11.21.3", "10.9.11", "12.2.3", "9.9.4", "8.19.4"),
            "--ignore-scripts",
            Set.of(ManagerFacts.Trait.LINKS_BY_VERSION));

    @Override
    public ManagerFacts facts() {
        return FACTS;
    }

    @Override
    public Lockfile readLockfile(Workspace workspace) {
        return new NpmLockfile(workspace);
    }

    @Override
    public void writeUnlocked(PrunedWorkspace cut) {
        UnlockedGraph.declareMembers(cut);
        NpmrcWriter.write(cut);
    }

    @Override
    public Map<String, String> registrySettings(Workspace workspace) {
        return Map.of();
    }

    @Override
    public String versionFor(Workspace workspace) {
        return "";
    }

    @Override
    public boolean hoists(Workspace workspace) {
        return true;
    }

    @Override
    public String installCommand(boolean frozen, boolean flat) {
        return (frozen ? "npm ci" : "npm install") + " --include=dev";
    }

    @Override
    public String installFor(Machine machine, String command) {
        return command + " " + machine.flags("--");
    }

    @Override
    public Map<String, String> environment(String cache, String home, boolean installing) {
        return Map.of();
    }

    @Override
    public BuildpackSupport buildpack(Workspace workspace) {
        return new BuildpackSupport(true, true, true, true, BuildpackSupport.ANY_BUILD);
    }
}
