package dev.islet.affected;

import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.tree.TreeRules;
import dev.islet.manager.PackageManagers;
import dev.islet.script.ProgramPackages;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Dependency;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One workspace at both commits. Folders that it calls dirs are from the workspace root, and paths from the repository's. */
final class WorkspacePair {
    /** {@code ++} parts the packages on the way to a nested one. */
    private static final Pattern PATCH_PACKAGE = Pattern.compile("(?:.*\\+\\+)?((?:@[^+]+\\+)?[^+]+)\\+\\d.*\\.patch");

    private final WorkspaceAtCommit before;
    private final WorkspaceAtCommit after;
    private final CommitDiff diff;
    private final Set<String> allFolders;
    private final Set<String> declared = new TreeSet<>();
    private final Map<String, List<String>> providers = new HashMap<>();
    private final List<String> changedPatches = new ArrayList<>();
    private final Map<String, List<String>> patchesByName = new HashMap<>();
    private final boolean mayRehoist;

    /** @param allFolders of the packages and subprojects of every workspace in the repository */
    WorkspacePair(WorkspaceAtCommit before, WorkspaceAtCommit after, CommitDiff diff, Set<String> allFolders) {
        this.before = before;
        this.after = after;
        this.diff = diff;
        this.allFolders = allFolders;
        this.mayRehoist = after.lockfile() instanceof TreeRules
                && PackageManagers.of(after.workspace()).facts().lockfiles().stream()
                        .anyMatch(file -> diff.paths().contains(pathOf(file)));
        for (WorkspaceAtCommit side : both()) {
            Workspace workspace = side.workspace();

            workspace.projects().stream()
                    .flatMap(project -> Dependency.declaredIn(project.manifest()).stream())
                    .filter(dependency -> workspace.named(dependency.name()).isEmpty())
                    .forEach(dependency -> declared.add(dependency.name()));
        }

        diff.paths().stream().filter(WorkspacePair::isPatch).forEach(path -> {
            Matcher named = PATCH_PACKAGE.matcher(RepoPaths.name(path));
            (named.matches()
                            ? patchesByName.computeIfAbsent(named.group(1).replace('+', '/'), any -> new ArrayList<>())
                            : changedPatches)
                    .add(path);
        });
    }

    static boolean isPatch(String path) {
        return path.endsWith(".patch") || path.endsWith(".diff");
    }

    WorkspaceAtCommit before() {
        return before;
    }

    WorkspaceAtCommit after() {
        return after;
    }

    List<WorkspaceAtCommit> both() {
        return List.of(before, after);
    }

    boolean differIn(Function<WorkspaceAtCommit, Object> part) {
        return !part.apply(before).equals(part.apply(after));
    }

    CommitDiff diff() {
        return diff;
    }

    String root() {
        return after.workspace().root();
    }

    String pathOf(String dir) {
        return after.workspace().pathOf(dir);
    }

    /** The dir of the innermost package or subproject, other than the root, that holds a path. */
    Optional<String> ownerOf(String path) {
        return after.graph()
                .members()
                .ownerOf(path)
                .or(() -> before.graph().members().ownerOf(path));
    }

    /** Whether a path lies in a package of any workspace, other than one around this workspace. */
    boolean isInSomePackage(String path) {
        return ownerOf(path).isPresent()
                || RepoPaths.upwardsFrom(path).stream()
                        .anyMatch(folder -> allFolders.contains(folder) && !RepoPaths.contains(folder, root()));
    }

    /** Whether a folder is the root, or has packages below it. */
    boolean holdsPackages(String folder) {
        return both().stream().anyMatch(side -> side.graph().members().liesAbove(folder));
    }

    /** Of the third-party names that any package declares, those that seem to bring a command. */
    List<String> declaredProvidersOf(String program) {
        return providers.computeIfAbsent(
                program,
                any -> declared.stream()
                        .filter(name -> ProgramPackages.provides(name, program))
                        .toList());
    }

    /** The changed files with which patch-package patches a package. */
    List<String> patchesOf(String name) {
        return patchesByName.getOrDefault(name, List.of());
    }

    /** The other patch files that changed. */
    List<String> changedPatches() {
        return changedPatches;
    }

    /** Whether a lockfile that records a tree has several versions of a name, and another one at the top than before. */
    boolean isRehoisted(String name) {
        return mayRehoist && after.instancesOf(name).size() > 1 && differIn(side -> hoisted(side, name));
    }

    private static List<String> hoisted(WorkspaceAtCommit side, String name) {
        return side.instancesOf(name).stream()
                .filter(node -> side.lockfile() instanceof TreeRules tree && tree.wasHoisted(node))
                .map(LockedPackage::identity)
                .toList();
    }
}
