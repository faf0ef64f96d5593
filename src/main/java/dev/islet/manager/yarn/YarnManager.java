package dev.islet.manager.yarn;

import dev.islet.document.JsonWriter;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.NpmrcWriter;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.lockfile.SettingReferences;
import dev.islet.manager.BuildpackSupport;
import dev.islet.manager.Machine;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManager;
import dev.islet.manager.ToolPackage;
import dev.islet.manager.UnlockedGraph;
import dev.islet.manager.berry.BerryManager;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Family;
import dev.islet.workspace.ManifestForm;
import dev.islet.workspace.Workspace;
import dev.islet.workspace.WorkspaceRules;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Yarn 1. */
public final class YarnManager implements PackageManager {
    private static final String YARNRC = ".yarnrc";
    private static final Pattern YARN_PATH = Pattern.compile("(?m)^\"?yarn-path\"?\\s+\"?([^\"\\n]+?)\"? *$");
    private static final Pattern REGISTRY = Pattern.compile("(?m)^\"?((?:@[^:\\s]+:)?registry)\"?\\s+\"?([^\"\\s]+)");
    /** A setting, or a flag for every run of a command, such as {@code --install.offline true}. */
    private static final Pattern SETTING =
            Pattern.compile("(?m)^(\"?(?:--(?:[\\w*]+\\.)?)?([\\w-]+)\"? +)\"?([^\"\\r\\n]*?)\"? *$");

    private static final ManagerFacts FACTS = new ManagerFacts(
            Family.YARN_CLASSIC,
            List.of(Family.YARN_CLASSIC.lockfile()),
            YARNRC,
            WorkspaceRules.fromManifest(false, ManifestForm.COMMAND_FOLDER),
            ToolPackage.of("yarn", "1.22.22"),
            "--ignore-scripts",
            Set.of(
                    ManagerFacts.Trait.LOCKS_VERSIONS_ONLY,
                    ManagerFacts.Trait.LINKS_BY_VERSION,
                    ManagerFacts.Trait.READS_READMES));

    @Override
    public ManagerFacts facts() {
        return FACTS;
    }

    @Override
    public boolean claims(SourceTree tree, String root, @Nullable String pinnedVersion) {
        return !new BerryManager().claims(tree, root, pinnedVersion);
    }

    @Override
    public Lockfile readLockfile(Workspace workspace) {
        return new YarnLockfile(workspace);
    }

    @Override
    public void writeUnlocked(PrunedWorkspace cut) {
        UnlockedGraph.declareMembers(cut);
        writeSettings(cut);
    }

    @Override
    public Map<String, String> registrySettings(Workspace workspace) {
        Map<String, String> found = new LinkedHashMap<>();
        REGISTRY.matcher(workspace.settingsText(YARNRC))
                .results()
                .forEach(line -> found.put(line.group(1), line.group(2)));
        return found;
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
        // Yarn 1 corrupts a cache that two installs share.
        return "yarn install --non-interactive --mutex \"file:$XDG_CACHE_HOME.mutex\""
                + (frozen ? " --frozen-lockfile" : "");
    }

    @Override
    public String installFor(Machine machine, String command) {
        // Yarn 1 can only take those of every machine.
        return command + " --ignore-platform";
    }

    @Override
    public Map<String, String> environment(String cache, String home, boolean installing) {
        return Map.of("YARN_CACHE_FOLDER", (installing ? cache : home) + "/yarn");
    }

    @Override
    public BuildpackSupport buildpack(Workspace workspace) {
        return new BuildpackSupport(false, false, true, true, List.of("apphosting:build", "gcp-build"));
    }

    /** Carries the settings, and the release of Yarn that they name, into a cut. */
    static void writeSettings(PrunedWorkspace cut) {
        NpmrcWriter.write(cut);
        cut.writeSettings(
                YARNRC,
                YARN_PATH
                        .matcher(withReferences(cut, cut.workspace().settingsText(YARNRC)))
                        .replaceAll(match -> Matcher.quoteReplacement("yarn-path "
                                + JsonWriter.quote(cut.ship(RepoPaths.normalize(match.group(1)), YARNRC)))));
    }

    private static String withReferences(PrunedWorkspace cut, String yarnrc) {
        SettingReferences references = new SettingReferences(cut, YARNRC);
        Map<String, String> values = new HashMap<>();
        SETTING.matcher(yarnrc).results().forEach(line -> values.put(line.group(2), line.group(3)));
        return SETTING.matcher(yarnrc)
                .replaceAll(line -> Matcher.quoteReplacement(references
                        .carry(line.group(2), line.group(3), key -> values.getOrDefault(key, ""))
                        .map(value ->
                                value.equals(line.group(3)) ? line.group() : line.group(1) + JsonWriter.quote(value))
                        .orElse("")));
    }
}
