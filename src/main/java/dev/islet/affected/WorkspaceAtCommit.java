package dev.islet.affected;

import dev.islet.app.task.PackageBuilds;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.inputs.InputGraph;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.LockfileErrors;
import dev.islet.manager.PackageManagers;
import dev.islet.manager.UnlockedGraph;
import dev.islet.script.BuildScripts;
import dev.islet.script.ProgramPackages;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One commit's workspace, with what is worked out of it once for all targets. Not thread-safe. */
final class WorkspaceAtCommit {
    private final Workspace workspace;
    private final Lockfile lockfile;
    private final PackageBuilds builds;
    private final InputGraph graph;
    private final DependencyRules rules;

    private final Map<String, PackageBuilds.Recipe> recipes = new HashMap<>();
    private final Map<String, Map<String, List<LockedDependency>>> edges = new HashMap<>();
    private final Map<String, Map<String, LockedPackage>> installed = new HashMap<>();
    private final Map<List<String>, List<String>> providers = new HashMap<>();
    private @Nullable DependencyGraph whole;
    private @Nullable Map<LockedPackage, Integer> classes;

    WorkspaceAtCommit(Workspace workspace, boolean unlocked, boolean alwaysBuilds) {
        this.workspace = workspace;
        this.lockfile = unlocked
                ? new UnlockedGraph(workspace)
                : PackageManagers.of(workspace).readLockfile(workspace);
        this.graph = InputGraph.of(workspace);
        this.builds = new PackageBuilds(graph, alwaysBuilds);
        this.rules = new DependencyRules(workspace);
    }

    Workspace workspace() {
        return workspace;
    }

    Lockfile lockfile() {
        return lockfile;
    }

    InputGraph graph() {
        return graph;
    }

    DependencyRules rules() {
        return rules;
    }

    Optional<Project> projectAt(String dir) {
        return graph.members().projectAt(dir);
    }

    PackageBuilds.Recipe recipeOf(String dir) {
        return recipes.computeIfAbsent(dir, builds::of);
    }

    PackageBuilds.Recipe rootHooks() {
        return builds.ofRootHooks();
    }

    Set<String> hookWords() {
        return BuildScripts.reachableWords(workspace.rootProject().scripts(), BuildScripts.INSTALL_HOOKS);
    }

    /** The names of a package's dependencies that bring a command. */
    List<String> providersOf(String dir, String program) {
        return providers.computeIfAbsent(
                List.of(dir, program),
                any -> edgesOf(dir).values().stream()
                        .flatMap(List::stream)
                        .filter(edge ->
                                ProgramPackages.provides(edge.name(), program) || hasCommand(edge.to(), program))
                        .map(LockedDependency::name)
                        .toList());
    }

    private boolean hasCommand(LockedPackage node, String program) {
        Project project = node.project();
        return Project.commands(project != null ? project.manifest() : lockfile.manifestFields(node))
                .containsKey(program);
    }

    /** A package's dependencies by name; none if there is no such package. */
    Map<String, List<LockedDependency>> edgesOf(String dir) {
        return edges.computeIfAbsent(
                dir,
                any -> projectAt(dir)
                        .map(project -> edgesOf(lockfile.nodeOf(project)))
                        .orElse(Map.of()));
    }

    Map<String, List<LockedDependency>> edgesOf(LockedPackage node) {
        return lockfile.edges(node).stream().collect(Collectors.groupingBy(LockedDependency::name));
    }

    /** As text, since the order of keys can reach the artifact. */
    String carriedOver(LockedPackage node) {
        return JsonWriter.compact(lockfile.carriedOver(node));
    }

    /** Every third-party instance in the whole lockfile that is installed under a name, in the order of their keys. */
    List<LockedPackage> instancesOf(String name) {
        whole();
        return List.copyOf(installed.getOrDefault(name, Map.of()).values());
    }

    /** The same for two instances of which one can stand in for the other. */
    String classOf(LockedPackage node) {
        if (classes == null) {
            classes = whole().interchangeable(LockedPackage::identity);
        }
        return String.valueOf(classes.get(node));
    }

    private DependencyGraph whole() {
        if (whole == null) {
            List<LockedPackage> starts = workspace.projects().stream()
                    .flatMap(project -> LockfileErrors.unlessOutdated(() -> List.of(lockfile.nodeOf(project))).stream())
                    .toList();
            whole = starts.isEmpty()
                    ? new DependencyGraph(LockedPackage.of(workspace.rootProject(), Json.object()), Map.of())
                    : DependencyGraph.reachedFrom(
                            starts, node -> LockfileErrors.unlessOutdated(() -> lockfile.edges(node)));
            whole.edgesByNode().values().stream()
                    .flatMap(List::stream)
                    .filter(edge -> !edge.to().isWorkspace())
                    .forEach(edge -> installed
                            .computeIfAbsent(edge.name(), any -> new TreeMap<>())
                            .put(edge.to().key(), edge.to()));
        }
        return whole;
    }
}
