package dev.islet.manager;

import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.manager.pnpm.PnpmManager;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Family;
import dev.islet.workspace.Manager;
import dev.islet.workspace.ManagerDetector;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Workspace;
import dev.islet.workspace.WorkspaceRules;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Tells a workspace's package manager from what it pins and from its lockfiles. */
public final class ManagerDetection implements ManagerDetector {
    private final List<ManagerFacts> known =
            PackageManagers.all().stream().map(PackageManager::facts).toList();
    private final Map<String, String> commandOfLockfile = new TreeMap<>();

    public ManagerDetection() {
        known.forEach(facts -> facts.lockfiles()
                .forEach(name -> commandOfLockfile.put(name, facts.family().command())));
    }

    @Override
    public boolean hasLockfile(SourceTree tree, String root) {
        return !lockfiles(tree, root).isEmpty();
    }

    @Override
    public boolean hasWorkspaceFile(SourceTree tree, String root) {
        return known.stream()
                .anyMatch(
                        facts -> facts.has(ManagerFacts.Trait.PACKAGES_IN_SETTINGS) && hasSettings(tree, root, facts));
    }

    @Override
    public WorkspaceRules rulesOf(Manager manager) {
        return PackageManagers.of(manager.family()).facts().workspaceRules();
    }

    @Override
    public Manager detect(Documents documents, String root, JsonNode manifest) {
        String rush = RepoPaths.child(root, Workspace.RUSH);
        return documents
                .config(rush)
                .map(settings -> PnpmManager.underRush(rush, settings))
                .orElseGet(() -> detect(documents.tree(), root, pinned(manifest)));
    }

    private Manager detect(SourceTree tree, String root, NameAndSpec pinned) {
        String command = pinned.name().isEmpty() ? commandFromFiles(tree, root) : pinned.name();
        String version = pinned.spec().isEmpty() ? null : pinned.spec().split("\\+", -1)[0];
        for (Family family : Family.values()) {
            if (family.command().equals(command) && PackageManagers.of(family).claims(tree, root, version)) {
                return new Manager(family, version);
            }
        }
        String commands =
                Stream.of(Family.values()).map(Family::command).distinct().collect(Collectors.joining(", "));
        throw new IsletException(
                        CoreCode.LOCKFILE_UNSUPPORTED, "The package manager \"" + command + "\" isn't supported.")
                .withHint("Set packageManager to " + commands.replaceFirst(", (\\w+)$", " or $1")
                        + ", such as \"pnpm@10.4.0\".")
                .inFile(RepoPaths.child(root, Workspace.MANIFEST));
    }

    private static NameAndSpec pinned(JsonNode manifest) {
        String field = Json.text(manifest.path("packageManager")).strip();
        if (!field.isEmpty()) {
            return NameAndSpec.parse(field.startsWith("^") ? field.substring(1) : field);
        }
        JsonNode engine = manifest.path("devEngines").path("packageManager");
        JsonNode only = engine.isArray() && engine.size() == 1 ? engine.get(0) : engine;
        return new NameAndSpec(Json.text(only.path("name")), Json.text(only.path("version")));
    }

    private String commandFromFiles(SourceTree tree, String root) {
        List<String> lockfiles = lockfiles(tree, root);
        List<String> commands =
                lockfiles.stream().map(commandOfLockfile::get).distinct().toList();
        if (commands.size() > 1) {
            throw new IsletException(
                            CoreCode.LOCKFILE_AMBIGUOUS,
                            "The workspace has the lockfiles " + String.join(" and ", lockfiles)
                                    + ", and nothing says which counts.")
                    .withHint("Set packageManager in package.json, or delete the lockfile that you don't use.")
                    .inFile(RepoPaths.child(root, Workspace.MANIFEST));
        }
        return !commands.isEmpty()
                ? commands.get(0)
                : known.stream()
                        .filter(facts -> hasSettings(tree, root, facts))
                        .map(ManagerFacts::family)
                        .findFirst()
                        .orElse(PackageManagers.standard())
                        .command();
    }

    private List<String> lockfiles(SourceTree tree, String root) {
        return commandOfLockfile.keySet().stream()
                .filter(name -> tree.find(RepoPaths.child(root, name)).isPresent())
                .toList();
    }

    private static boolean hasSettings(SourceTree tree, String root, ManagerFacts facts) {
        return !facts.settingsFile().isEmpty() && tree.isFile(RepoPaths.child(root, facts.settingsFile()));
    }
}
