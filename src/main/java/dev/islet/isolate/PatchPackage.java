package dev.islet.isolate;

import dev.islet.document.Json;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManagers;
import dev.islet.manager.UnlockedGraph;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.script.BuildScripts;
import dev.islet.script.ScriptWalk;
import dev.islet.script.ShellCommand;
import dev.islet.script.ShellScript;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/**
 * The patches that {@code patch-package} applies from an install hook of the root or the target.
 *
 * @param patches the files, from the workspace root, that are for shipped packages
 * @param tool the dependency on patch-package itself, for the artifact's root
 */
public record PatchPackage(List<String> patches, Optional<LockedDependency> tool) {
    public static final String TOOL = "patch-package";

    private static final String FOLDER = "patches";
    private static final Pattern PROGRAM = Pattern.compile("(.*/)?patch-package(@.*)?");
    private static final Pattern FILE_NAME =
            Pattern.compile("(.*\\+\\+)?((?:@[^+]+\\+)?[^+]+)\\+(\\d[^+]*?)(\\+.*?)?(\\.dev)?\\.patch");

    public static PatchPackage find(
            Workspace workspace, Lockfile lockfile, Supplier<DependencyGraph> graph, Project target) {
        List<String> patches = new ArrayList<>();
        Optional<LockedDependency> tool = Optional.empty();
        for (Project owner : target.dir().isEmpty() ? List.of(target) : List.of(workspace.rootProject(), target)) {
            String call = callIn(owner.scripts()).orElse(null);
            if (call == null) {
                continue;
            }
            String dir = RepoPaths.resolve(
                    owner.dir(),
                    ShellScript.fragments(call).stream()
                            .dropWhile(word -> !word.equals("--patch-dir"))
                            .skip(1)
                            .findFirst()
                            .orElse(FOLDER));
            List<String> own = workspace.tree().list(workspace.pathOf(dir)).stream()
                    .filter(file -> isNeeded(file, workspace, lockfile, graph.get()))
                    .map(file -> RepoPaths.child(dir, file.name()))
                    .toList();
            patches.addAll(own);
            if (!own.isEmpty()) {
                tool = Stream.of(owner, workspace.rootProject())
                        .flatMap(project -> lockfile.edges(lockfile.nodeOf(project)).stream())
                        .filter(edge -> edge.name().equals(TOOL))
                        .findFirst();
            }
        }
        return new PatchPackage(patches, tool);
    }

    private static Optional<String> callIn(Map<String, String> scripts) {
        return ScriptWalk.of(scripts, BuildScripts.INSTALL_HOOKS).scripts().stream()
                .map(name -> ShellScript.parse(scripts.getOrDefault(name, "")))
                .flatMap(script -> script.commands().stream()
                        .filter(command -> patches(command) && !command.texts().contains("run"))
                        .map(script::textOf))
                .findFirst();
    }

    private static boolean patches(ShellCommand command) {
        return command.texts().stream().anyMatch(PROGRAM.asMatchPredicate());
    }

    private static boolean isNeeded(Entry file, Workspace workspace, Lockfile lockfile, DependencyGraph graph) {
        Matcher parts = FILE_NAME.matcher(file.name());
        if (!parts.matches()) {
            return false;
        }
        String name = parts.group(2).replace('+', '/');
        List<LockedPackage> named =
                graph.nodes().stream().filter(node -> node.name().equals(name)).toList();
        if (lockfile instanceof UnlockedGraph) {
            throw notPortable(
                    file,
                    "without a lockfile nothing says whether " + name + " is installed",
                    "Leave excludeLockfile off");
        }
        // The tool also applies a patch made for a version that has since been replaced.
        boolean stale = !named.isEmpty() && !lockfile.releases().contains(name + "@" + parts.group(3));
        List<LockedPackage> patched = named.stream()
                .filter(node -> stale || node.version().equals(parts.group(3)))
                .toList();
        if (patched.isEmpty()) {
            return false;
        }
        Optional<LockedPackage> direct = graph.edge(graph.root(), name).map(LockedDependency::to);
        boolean alone = named.stream().map(LockedPackage::version).distinct().count() == 1
                && !PackageManagers.of(workspace).facts().has(ManagerFacts.Trait.NEVER_HOISTS);
        if (!graph.root().location().isEmpty()
                && (parts.group(1) != null || !direct.map(patched::contains).orElse(alone))) {
            throw notPortable(
                    file,
                    "it finds " + name + " by its place in node_modules, which changes once the target is the root",
                    "Make " + name + "@" + parts.group(3)
                            + " a dependency of the target, use the package manager's own patches or the workspace layout");
        }
        return true;
    }

    private static IsletException notPortable(Entry file, String reason, String remedy) {
        return new IsletException(
                        CoreCode.PATCH_NOT_PORTABLE,
                        "patch-package can't be trusted to apply " + file.name() + ": " + reason + ".")
                .withHint(remedy + ".")
                .inFile(file.path());
    }

    /** Ships the patches where they are. Tells the command that applies them from the root; empty if none does. */
    public String carryInPlace(PrunedWorkspace cut) {
        patches.forEach(patch -> cut.ship(patch, TOOL));
        return patches.isEmpty()
                ? ""
                : callIn(Json.stringMap(cut.rootManifest().path("scripts")))
                        .orElse("")
                        .strip();
    }

    /** Ships the patches at the root. One call, first in its hook, takes the place of the root's and the target's own. */
    public void carryToRoot(PrunedWorkspace cut) {
        ObjectNode manifest = cut.rootManifest();
        ObjectNode scripts = Json.shallowCopy(manifest.path("scripts"));
        Json.stringMap(scripts)
                .forEach((name, script) -> scripts.put(
                        name,
                        ShellScript.parse(script)
                                .skipping(PatchPackage::patches)
                                .strip()
                                .replaceFirst("^true *(&& *|$)", "")));
        scripts.removeIf(script -> Json.text(script).isEmpty());
        if (!patches.isEmpty()) {
            patches.forEach(patch -> cut.shipAt(FOLDER + "/" + RepoPaths.name(patch), patch, TOOL));

            String call = tool.isPresent() ? TOOL : "npx " + TOOL;
            scripts.put(
                    "postinstall",
                    scripts.has("postinstall") ? call + " && " + Json.text(scripts.path("postinstall")) : call);
        }
        Json.setOrRemove(manifest, "scripts", scripts);
    }
}
