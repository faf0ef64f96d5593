package dev.islet.manager.pnpm;

import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.document.YamlWriter;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.LockfileErrors;
import dev.islet.lockfile.NpmrcWriter;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.manager.BuildpackSupport;
import dev.islet.manager.Machine;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManager;
import dev.islet.manager.ToolPackage;
import dev.islet.manager.UnlockedGraph;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Family;
import dev.islet.workspace.Manager;
import dev.islet.workspace.ManifestForm;
import dev.islet.workspace.Npmrc;
import dev.islet.workspace.VersionRanges;
import dev.islet.workspace.Workspace;
import dev.islet.workspace.WorkspaceRules;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** pnpm 8 and later, alone or under Rush. */
public final class PnpmManager implements PackageManager {
    private static final Pattern PNPM_9_HASH =
            Pattern.compile("(?m)(hash: [a-z2-7]{26}|Checksum: [0-9a-z]{26,32})\\r?$");
    private static final Pattern PNPM_11_PATCH = Pattern.compile("patchedDependencies:\\s+\\S+: [0-9a-f]{64}");
    private static final ManagerFacts FACTS = new ManagerFacts(
            Family.PNPM,
            List.of(Family.PNPM.lockfile()),
            Workspace.PNPM_WORKSPACE,
            new WorkspaceRules(
                    (workspace, manifest) -> globs(workspace),
                    false,
                    PnpmManager::linksPlainRanges,
                    Set.of(ManifestForm.values())),
            ToolPackage.of("pnpm", "10.34.10", "11.29.1", "12.29.0", "9.15.9", "8.15.9")
                    .withBinary("@pnpm", "pnpm", "pnpm"),
            "--ignore-scripts",
            Set.of(
                    ManagerFacts.Trait.PACKAGES_IN_SETTINGS,
                    ManagerFacts.Trait.NEVER_HOISTS,
                    ManagerFacts.Trait.LOCKS_RUNTIMES,
                    ManagerFacts.Trait.FOLLOWS_MEMBERS_LINKS,
                    ManagerFacts.Trait.LINKS_PUBLISH_DIRECTORY));

    @Override
    public ManagerFacts facts() {
        return FACTS;
    }

    @Override
    public Lockfile readLockfile(Workspace workspace) {
        return new PnpmLockfile(workspace);
    }

    @Override
    public void writeUnlocked(PrunedWorkspace cut) {
        ObjectNode yaml = settings(cut.workspace()).deepCopy();
        yaml.set("packages", cut.globsOf(cut.members()).add("."));
        if (UnlockedGraph.shipPatches(cut, yaml)) {
            yaml.put("allowUnusedPatches", true);
        }
        if (cut.rootManifest().path("pnpm") instanceof ObjectNode settings
                && UnlockedGraph.shipPatches(cut, settings)) {
            settings.put("allowNonAppliedPatches", true);
        }
        PnpmReferences.carry(cut, Workspace.PNPM_WORKSPACE, yaml);
        cut.writeSettings(Workspace.PNPM_WORKSPACE, YamlWriter.write(yaml));
        NpmrcWriter.write(cut);
    }

    @Override
    public Map<String, String> registrySettings(Workspace workspace) {
        return PnpmRegistries.in(settings(workspace)).settings();
    }

    @Override
    public Optional<String> namedRegistryOf(Workspace workspace, LockedPackage node) {
        return PnpmRegistries.named(DependencyPath.parse(node.key().replaceFirst("^\\S+ ", "")))
                .map(named -> Optional.ofNullable(PnpmRegistries.in(settings(workspace))
                                .byPrefix()
                                .get(named.name()))
                        .orElseThrow(() -> new IsletException(
                                        CoreCode.INVALID_CONFIG,
                                        node.label() + " comes from the registry \"" + named.name()
                                                + "\", whose address the repository doesn't give.")
                                .withHint("Add it to namedRegistries in pnpm-workspace.yaml, or leave forceNpm out.")));
    }

    @Override
    public String versionFor(Workspace workspace) {
        String lockfile = new LockfileErrors(workspace, Family.PNPM.lockfile()).text();
        if (lockfile.startsWith("---")
                || PNPM_11_PATCH.matcher(lockfile).find()
                || settings(workspace).has("allowBuilds")) {
            return "11";
        }
        return lockfile.startsWith("lockfileVersion: '6")
                ? "8"
                : PNPM_9_HASH.matcher(lockfile).find() ? "9" : "10";
    }

    @Override
    public boolean hoists(Workspace workspace) {
        JsonNode yaml = settings(workspace);
        Npmrc npmrc = Npmrc.read(workspace);
        return List.of(Json.text(yaml.path("nodeLinker")), npmrc.value("node-linker"))
                        .contains("hoisted")
                || Json.isTrue(yaml.path("shamefullyHoist"))
                || npmrc.value("shamefully-hoist").equals("true");
    }

    @Override
    public String installCommand(boolean frozen, boolean flat) {
        return "pnpm install --reporter=append-only " + (frozen ? "--frozen-lockfile" : "--no-frozen-lockfile")
                + (flat ? " --config.node-linker=hoisted" : "");
    }

    @Override
    public String installFor(Machine machine, String command) {
        // pnpm has the flags from 10.14, and reads the field up to 10.
        return "case $(pnpm --version) in [89].*|10.*) npm pkg set --json 'pnpm.supportedArchitectures="
                + machine.supportedArchitectures() + "' && " + command + " " + machine.flags("--config.") + ";; *) "
                + command + " " + machine.flags("--") + ";; esac";
    }

    @Override
    public Map<String, String> environment(String cache, String home, boolean installing) {
        // pnpm 11 changed the prefix of its variables.
        Map<String, String> variables = new HashMap<>();
        for (String prefix : List.of("npm_config_", "pnpm_config_")) {
            variables.put(prefix + "verify_deps_before_run", "false");
            if (installing) {
                variables.put(prefix + "store_dir", cache + "/pnpm");
            }
        }
        return variables;
    }

    @Override
    public BuildpackSupport buildpack(Workspace workspace) {
        return new BuildpackSupport(false, false, false, true, BuildpackSupport.ANY_BUILD);
    }

    @Override
    public Map<String, List<String>> injectedCopies(Documents installed, String root) {
        Map<String, List<String>> copies = new HashMap<>();
        installed
                .yaml(RepoPaths.child(root, "node_modules/.modules.yaml"))
                .ifPresent(state -> state.path("injectedDeps")
                        .forEachEntry((dir, folders) -> copies.put(
                                RepoPaths.resolve(root, dir),
                                Json.strings(folders).stream()
                                        .map(copy -> RepoPaths.resolve(root, copy))
                                        .toList())));
        return copies;
    }

    /** The manager that a rush.json names. */
    public static Manager underRush(String file, JsonNode settings) {
        if (!settings.has("pnpmVersion")) {
            throw new IsletException(CoreCode.LOCKFILE_UNSUPPORTED, "Rush is supported with pnpm only.")
                    .withHint("Set pnpmVersion in rush.json and run \"rush update --full\".")
                    .inFile(file);
        }
        return new Manager(Family.PNPM, Json.text(settings.path("pnpmVersion")));
    }

    private static List<String> globs(Workspace workspace) {
        ObjectNode yaml = settings(workspace);
        return yaml.isEmpty() && workspace.hasFile(Workspace.PNPM_WORKSPACE)
                ? List.of("**")
                : Json.strings(yaml.path("packages"));
    }

    private static boolean linksPlainRanges(Workspace workspace) {
        String own = Json.text(settings(workspace).path("linkWorkspacePackages"));
        String setting = own.isEmpty() ? Npmrc.read(workspace).value("link-workspace-packages") : own;
        return setting.isEmpty() ? VersionRanges.major(workspace.manager().version()) == 8 : !setting.equals("false");
    }

    private static ObjectNode settings(Workspace workspace) {
        return workspace.settingsYaml(Workspace.PNPM_WORKSPACE);
    }
}
