package dev.islet.app.task;

import static java.util.Objects.requireNonNull;

import dev.islet.inputs.InputGraph;
import dev.islet.script.BuildScripts;
import dev.islet.script.ShellScript;
import dev.islet.source.Reachable;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import dev.islet.workspace.Subproject;
import dev.islet.workspace.Workspace;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Works out what a build runs, from manifests, tsconfig files and the task runners' settings. It reads no lockfile. */
public final class TaskPlanner {
    private final RequestedBuild subject;
    private final Workspace workspace;
    private final PackageRecipes recipes;
    private final InputGraph inputs;

    public TaskPlanner(RequestedBuild subject) {
        this.subject = subject;
        this.workspace = subject.workspace();
        this.recipes = new PackageRecipes(subject);
        this.inputs = InputGraph.withoutMentions(workspace);
    }

    /** Whether anything shipped has something to build; this answer reads little more than the manifests. */
    public boolean hasWork() {
        // In a working tree that is installed, the hooks have run.
        boolean installed = workspace
                .tree()
                .find(workspace.pathOf("node_modules"))
                .filter(folder -> folder.id() == null)
                .isPresent();
        return isRequired()
                || (!recipes.isPrebuilt(subject.target())
                        && shippedTasks()
                                .anyMatch(task ->
                                        task.kind() == BuildTask.Kind.BUILD || (!installed && !runsInArtifact(task))));
    }

    public boolean isRequired() {
        return shippedTasks().anyMatch(task -> task.need() == BuildTask.Need.REQUIRED);
    }

    private Stream<BuildTask> shippedTasks() {
        List<Project> unbuilt = subject.shipped().stream()
                .filter(project -> !recipes.isPrebuilt(project))
                .toList();
        return new TaskGraph(subject, recipes, inputs, unbuilt, List.of()).tasks().stream();
    }

    private boolean runsInArtifact(BuildTask hook) {
        return hook.command().equals(subject.run("postinstall"))
                && subject.shipped().stream()
                        .anyMatch(project -> project.dir().equals(hook.dir())
                                && InstallHooks.runsInArtifact(project, "postinstall"));
    }

    /**
     * @param command the user's own, in place of the builds
     * @param rootTools those that the user or an earlier failure asks for; empty to find them
     */
    public PlannedTasks outline(Optional<String> command, Optional<Set<String>> rootTools) {
        Map<String, Project> packages = new TreeMap<>();
        Set<String> subprojects =
                new TreeSet<>(subject.subproject().map(Subproject::dir).stream().toList());
        subject.shipped().forEach(project -> packages.put(project.dir(), project));
        while (true) {
            int known = packages.size() + subprojects.size();
            Map<String, Set<String>> needs = needsOf(packages, subprojects);
            TaskGraph graph =
                    new TaskGraph(subject, recipes, inputs, inOrder(packages, needs), List.copyOf(subprojects));
            List<BuildTask> tasks =
                    command.map(line -> withCommand(graph.tasks(), line)).orElseGet(graph::tasks);
            graph.alsoNeeded()
                    .forEach((dir, others) ->
                            needs.computeIfAbsent(dir, any -> new TreeSet<>()).addAll(others));
            RootToolSearch search = searchTools(tasks, needs);
            Set<String> tools = rootTools.orElseGet(search::tools);
            List<String> needed = needs.values().stream().flatMap(Set::stream).toList();
            needed.stream()
                    .flatMap(dir -> workspace.at(dir).stream())
                    .filter(project -> isForAll(project, graph))
                    .forEach(project -> packages.putIfAbsent(project.dir(), project));
            workspace.declaredDependenciesOf(workspace.rootProject()).stream()
                    .filter(project -> tools.contains(project.name()))
                    .forEach(project -> packages.putIfAbsent(project.dir(), project));
            needed.stream().filter(dir -> workspace.at(dir).isEmpty()).forEach(subprojects::add);
            if (packages.size() + subprojects.size() == known) {
                return new PlannedTasks(
                        withoutTrailingHelpers(tasks),
                        needs,
                        tools,
                        search.hoistedFromOthers(packages.keySet()),
                        wordsOf(tasks));
            }
        }
    }

    /** Of a package that only turbo.json names, just the named task runs. */
    private boolean isForAll(Project project, TaskGraph graph) {
        return !project.dir().isEmpty()
                && (graph.alsoNeeded().values().stream().noneMatch(dirs -> dirs.contains(project.dir()))
                        || workspace.projects().stream()
                                .anyMatch(other ->
                                        workspace.declaredDependenciesOf(other).contains(project)));
    }

    private static List<BuildTask> withCommand(List<BuildTask> tasks, String line) {
        return Stream.concat(
                        tasks.stream().filter(task -> task.kind() == BuildTask.Kind.HOOK),
                        Stream.of(BuildTask.atRoot("the workspace", line, BuildTask.Need.REQUIRED)))
                .toList();
    }

    /** For each folder, the packages and subprojects that it declares, imports or references. */
    private Map<String, Set<String>> needsOf(Map<String, Project> packages, Set<String> subprojects) {
        Map<String, Set<String>> needs = new TreeMap<>();

        for (String dir :
                Stream.concat(packages.keySet().stream(), subprojects.stream()).toList()) {
            Set<String> own = new TreeSet<>();
            if (!dir.isEmpty() || subject.subproject().isEmpty()) {
                inputs.membersNeededBy(dir).forEach(own::add);
            }
            needs.put(dir, own);
        }
        return needs;
    }

    private List<Project> inOrder(Map<String, Project> packages, Map<String, Set<String>> needs) {
        List<Project> tools = workspace.declaredDependenciesOf(workspace.rootProject());
        Function<String, Stream<String>> needed = dir -> needs.getOrDefault(dir, Set.of()).stream();
        List<String> order = BuildOrder.of(
                packages.keySet(),
                List.of(
                        atAnyDepth(dir ->
                                Stream.concat(needed.apply(dir), tools.stream().map(Project::dir))),
                        atAnyDepth(needed),
                        atAnyDepth(dir -> declared(dir, true)),
                        atAnyDepth(dir -> declared(dir, false))));
        return order.stream().map(dir -> requireNonNull(packages.get(dir))).toList();
    }

    private static Function<String, Set<String>> atAnyDepth(Function<String, Stream<String>> next) {
        return dir -> Reachable.from(List.of(dir), next::apply);
    }

    private Stream<String> declared(String dir, boolean withDev) {
        return workspace.at(dir).stream()
                .flatMap(project -> workspace.declaredDependenciesOf(project).stream()
                        .filter(other ->
                                withDev || !project.declared(DependencyKind.DEV).containsKey(other.name())))
                .map(Project::dir);
    }

    /** What comes after the last shipped package is a test helper in a cycle, which nothing waits for. */
    private List<BuildTask> withoutTrailingHelpers(List<BuildTask> tasks) {
        Set<String> shipped = subject.shipped().stream().map(Project::dir).collect(Collectors.toSet());
        int end = tasks.size();
        while (end > 0
                && !tasks.get(end - 1).dir().isEmpty()
                && !shipped.contains(tasks.get(end - 1).dir())) {
            end--;
        }
        return tasks.subList(0, end);
    }

    private Map<String, String> scriptsAt(BuildTask task) {
        Map<String, String> scripts =
                new HashMap<>(workspace.at(task.dir()).map(Project::scripts).orElse(Map.of()));
        workspace
                .at(RepoPaths.normalize(task.workingDir()))
                .ifPresent(project -> project.scripts().forEach(scripts::putIfAbsent));
        return scripts;
    }

    private RootToolSearch searchTools(List<BuildTask> tasks, Map<String, Set<String>> needs) {
        RootToolSearch search = new RootToolSearch(inputs);
        tasks.forEach(task -> search.addCommand(scriptsAt(task), task.command()));
        Set<String> folders = new TreeSet<>(needs.keySet());
        needs.values().forEach(folders::addAll);
        if (subject.subproject().isPresent()) {
            folders.remove("");
        }
        for (String dir : Stream.concat(Stream.of(""), folders.stream()).toList()) {
            Map<String, String> scripts =
                    workspace.at(dir).map(Project::scripts).orElse(Map.of());
            // What stays with the install, and what a task runner at the root calls.
            BuildScripts.INSTALL_HOOKS.stream()
                    .filter(hook -> scripts.containsKey(hook)
                            && !InstallHooks.deferred(scripts).contains(hook))
                    .forEach(hook -> search.addCommand(scripts, subject.run(hook)));
            if (!dir.isEmpty() && scripts.containsKey("build")) {
                search.addCommand(scripts, subject.run("build"));
            }
        }
        Set<String> paths = folders.stream().map(workspace::pathOf).collect(Collectors.toSet());
        Stream.concat(paths.stream(), new ShippedInputs(inputs, paths, wordsOf(tasks)).find().paths().stream())
                .forEach(search::addSources);
        return search;
    }

    private Map<String, Set<String>> wordsOf(List<BuildTask> tasks) {
        Map<String, Set<String>> words = new TreeMap<>();
        for (BuildTask task : tasks) {
            Set<String> own = BuildScripts.reachableWords(scriptsAt(task), ShellScript.fragments(task.command()));
            Stream.of(task.dir(), RepoPaths.normalize(task.workingDir()))
                    .forEach(dir -> words.computeIfAbsent(workspace.pathOf(dir), any -> new TreeSet<>())
                            .addAll(own));
        }
        return words;
    }
}
