package dev.islet.manager.bun;

import dev.islet.lockfile.Lockfile;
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
import java.util.regex.Pattern;

/** Bun 1.2 and later. */
public final class BunManager implements PackageManager {

    private static final Pattern SECOND_FORMAT = Pattern.compile("\"lockfileVersion\"\\s*:\\s*[2-9]");
    private static final ManagerFacts FACTS = new ManagerFacts(
            Family.BUN,
            List.of(Family.BUN.lockfile(), "bun.lockb"),
            BunSettings.BUNFIG,
            WorkspaceRules.fromManifest(false, ManifestForm.COMMAND_FOLDER),
            ToolPackage.of("bun", "1.5.0").withBinary("@oven", "bin/bun", "bun", "bunx"),
            "--ignore-scripts",
            Set.of(
                    ManagerFacts.Trait.RUNS_TYPESCRIPT,
                    ManagerFacts.Trait.IGNORES_ITS_PIN,
                    ManagerFacts.Trait.BARE_DOWNLOAD_ADDRESSES));

    @Override
    public ManagerFacts facts() {
        return FACTS;
    }

    @Override
    public Lockfile readLockfile(Workspace workspace) {
        return new BunLockfile(workspace);
    }

    @Override
    public void writeUnlocked(PrunedWorkspace cut) {
        UnlockedGraph.declareMembers(cut);
        BunSettings.write(cut, false);
    }

    @Override
    public Map<String, String> registrySettings(Workspace workspace) {
        return BunSettings.registries(workspace);
    }

    @Override
    public String versionFor(Workspace workspace) {
        // Bun 1.3 can't read the second format, and no Bun before 1.1.39 a text lockfile.
        boolean first = workspace
                .documents()
                .text(workspace.pathOf(Family.BUN.lockfile()))
                .filter(text -> SECOND_FORMAT.matcher(text).find())
                .isEmpty();
        return first ? ">=1.1.39" : ">=1.5.0";
    }

    @Override
    public boolean hoists(Workspace workspace) {
        // Its isolated linker doesn't, but then what leans on hoisting fails in the monorepo too.
        return true;
    }

    @Override
    public String installCommand(boolean frozen, boolean flat) {
        return "bun install" + (frozen ? " --frozen-lockfile" : "") + (flat ? " --linker=hoisted" : "");
    }

    @Override
    public String installFor(Machine machine, String command) {
        return command + " " + machine.flags("--");
    }

    @Override
    public Map<String, String> environment(String cache, String home, boolean installing) {
        return installing ? Map.of("BUN_INSTALL_CACHE_DIR", cache + "/bun") : Map.of();
    }

    @Override
    public BuildpackSupport buildpack(Workspace workspace) {
        return new BuildpackSupport(false, false, false, false, BuildpackSupport.ANY_BUILD);
    }
}
