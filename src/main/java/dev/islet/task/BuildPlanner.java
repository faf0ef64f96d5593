package dev.islet.task;

import dev.islet.action.BuildJob;
import dev.islet.app.task.BuildTask;
import dev.islet.app.task.InstallHooks;
import dev.islet.app.task.PlannedTasks;
import dev.islet.app.task.RequestedBuild;
import dev.islet.app.task.TaskPlanner;
import dev.islet.document.Json;
import dev.islet.inputs.BuildReads;
import dev.islet.isolate.BuildScope;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.isolate.plan.Isolator;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManagers;
import dev.islet.pack.Packer;
import dev.islet.pack.PathList;
import dev.islet.script.ShellScript;
import dev.islet.source.Reachable;
import dev.islet.source.RepoPaths;
import dev.islet.spec.ArtifactSpec;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.LocalSpec;
import dev.islet.workspace.Project;
import dev.islet.workspace.Subproject;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Works out a build's graph: its tasks, the part of the workspace to install, and what each task reads. */
public final class BuildPlanner {
    private final Selection selection;
    private final ArtifactSpec spec;
    private final BuildExtent extent;
    private final Workspace workspace;
    private final Isolator isolator;
    private final ReleaseLookup registry;
    private final TaskPlanner tasks;
    private final BuildJob job;

    public BuildPlanner(
            Selection selection,
            ArtifactSpec spec,
            BuildExtent extent,
            BuildJob job,
            Isolator isolator,
            ReleaseLookup registry) {
        this.selection = selection;
        this.spec = spec;
        this.extent = extent;
        this.workspace = selection.workspace();
        this.isolator = isolator;
        this.registry = registry;
        this.job = job;
        this.tasks = tasksOf(selection, extent);
    }

    private TaskPlanner tasksOf(Selection selection, BuildExtent extent) {
        return new TaskPlanner(new RequestedBuild(
                selection.workspace(),
                selection.target(),
                selection.subproject(),
                Stream.concat(
                                extent.packages().stream().flatMap(dir -> selection.workspace().at(dir).stream()),
                                selection.packages().stream())
                        .distinct()
                        .toList(),
                spec.build().always(),
                PackageManagers.of(workspace).facts().runProgram("")));
    }

    boolean hasWork() {
        return spec.build().enabled()
                && (spec.build().command().isPresent() || extent.asItsAuthor() || tasks.hasWork());
    }

    /** Whether the artifact would lack something that it names, if nothing were built. */
    boolean isRequired() {
        return spec.build().command().isPresent() || extent.asItsAuthor() || tasks.isRequired();
    }

    /** Those that a job tries first. */
    public List<BuildTask> plannedTasks() {
        return hasWork()
                ? tasks.outline(spec.build().command(), Optional.empty()).tasks()
                : List.of();
    }

    private BuildGraph.Step stepOf(BuildTask task, Set<String> reads) {
        boolean builds = task.kind() == BuildTask.Kind.BUILD;
        boolean mayBuildTarget = builds
                && (task.dir().isEmpty() || task.dir().equals(selection.target().dir()));
        return new BuildGraph.Step(
                task,
                reads,
                mayBuildTarget ? spec.build().targetVariables() : spec.variables(),
                builds ? job.grant().secrets() : Map.of());
    }

    boolean buildsAsItsAuthor() {
        return extent.asItsAuthor();
    }

    /**
     * What the repository's author runs in a clone: every install hook, and the root's {@code build}. Without that script, the planned
     * builds follow the hooks.
     */
    BuildGraph asItsAuthor() {
        BuildGraph planned = inWholeWorkspace(plan(true));
        ManagerFacts manager = PackageManagers.of(workspace).facts();
        Set<String> everything = packageFolders(workspace);
        everything.add("");

        Stream<BuildTask> hooks = workspace.projects().stream()
                .sorted(Comparator.comparing(project -> project.dir().isEmpty()))
                .flatMap(project -> InstallHooks.deferred(project.scripts()).stream()
                        .map(hook -> new BuildTask(
                                project.label(),
                                project.dir(),
                                project.dir(),
                                manager.runScript(hook),
                                BuildTask.Kind.HOOK,
                                BuildTask.Need.WANTED)));
        Stream<BuildTask> builds = workspace.rootProject().scripts().containsKey("build")
                ? Stream.of(new BuildTask(
                        "the workspace",
                        "",
                        "",
                        manager.runScript("build"),
                        BuildTask.Kind.BUILD,
                        BuildTask.Need.REQUIRED))
                : planned.steps().stream()
                        .map(BuildGraph.Step::task)
                        .filter(task -> task.kind() == BuildTask.Kind.BUILD);
        List<BuildGraph.Step> steps = Stream.concat(hooks, builds)
                .map(task -> stepOf(task, everything))
                .toList();
        return new BuildGraph(planned.installation(), planned.sources(), steps, true, planned.advisesOnGit());
    }

    /** @param tools the root's dependencies to install; empty for all that it declares */
    private record Outline(PlannedTasks planned, Optional<Set<String>> tools, boolean hasAllRootTools) {
        BuildScope scopeOf(Set<String> needed) {
            return new BuildScope(tools, planned.hoisted(), needed, planned.words());
        }
    }

    private Outline outline(boolean allRootTools) {
        Project root = workspace.rootProject();
        Optional<List<String>> chosen = spec.build().rootTools();
        Set<String> declared = new TreeSet<>();
        DependencyKind.FIELDS.forEach(kind -> declared.addAll(
                kind == DependencyKind.DEV
                        ? chosen.orElse(List.copyOf(root.declared(kind).keySet()))
                        : root.declared(kind).keySet()));
        boolean rootIsBuilt =
                selection.subproject().isEmpty() && selection.packages().contains(root);
        boolean mayPrune = chosen.isEmpty() && !rootIsBuilt;
        boolean linksToNothing = mayPrune && declared.removeAll(danglingLinks(root));
        boolean prunes = mayPrune && !allRootTools;
        Optional<Set<String>> given = prunes ? Optional.empty() : Optional.of(declared);
        // Targets that install the same share that install, and so the builds of their libraries.
        PlannedTasks planned = job.alongside().stream()
                .filter(other -> other.workspace().root().equals(workspace.root()))
                .map(other ->
                        tasksOf(other, BuildExtent.PLANNED).outline(spec.build().command(), given))
                .reduce(tasks.outline(spec.build().command(), given), PlannedTasks::needingAlso);
        boolean hasAll = !prunes || planned.rootTools().equals(declared);
        Optional<Set<String>> tools = hasAll && !linksToNothing ? Optional.empty() : Optional.of(planned.rootTools());
        return new Outline(planned, tools, hasAll);
    }

    BuildGraph plan(boolean allRootTools) {
        Outline outline = outline(allRootTools);
        PlannedTasks planned = outline.planned();
        Set<String> everything = new TreeSet<>(planned.alsoNeeded().keySet());
        planned.alsoNeeded().values().forEach(everything::addAll);
        Selection whole = select(selection.target(), outline.scopeOf(everything));
        InstallInputs installation = BuildInstalls.ofPart(
                whole, isolator.plan(whole, BuiltTree.nothing(workspace.tree()), registry), spec.variables());
        BuildReads reads = new BuildReads(workspace);
        Set<String> forAll = installation.readByManager();
        new Packer(workspace.documents(), workspace.root(), Set.of())
                .matching(new PathList(spec.extraFiles()))
                .forEach(entry -> forAll.add(entry.path()));
        Set<String> ofTarget = readsOf(whole, everything, reads);
        installation.files().forEach(file -> ofTarget.add(file.path()));

        Map<String, Set<String>> byDir = new HashMap<>(Map.of("", ofTarget));
        byDir.put(selection.target().dir(), ofTarget);
        List<BuildGraph.Step> steps = new ArrayList<>();
        for (BuildTask task : planned.tasks()) {
            Set<String> own = byDir.computeIfAbsent(task.dir(), dir -> {
                Set<String> needed = Reachable.from(
                        List.of(dir), from -> planned.alsoNeeded().getOrDefault(from, Set.of()).stream());
                return readsOf(select(workspace.at(dir).orElseThrow(), outline.scopeOf(needed)), needed, reads);
            });
            own.addAll(forAll);
            steps.add(stepOf(task, own));
        }
        boolean runsNx = runsNx(planned);
        // Nx finds its projects by walking the tree, and would load the configs of those that aren't installed.
        Predicate<String> shown = runsNx ? looseAmong(ofTarget) : path -> true;
        // Nx asks git on every run, whatever its tasks do, and a user who passes the commit has followed the advice.
        boolean advisesOnGit = !runsNx && !spec.build().knowsCommit();
        return new BuildGraph(
                installation,
                ActionSources.of(installation, new RepositoryFiles(workspace, shown)),
                steps,
                outline.hasAllRootTools(),
                advisesOnGit);
    }

    /** Lerna is built on Nx. */
    private static boolean runsNx(PlannedTasks planned) {
        return planned.words().values().stream().anyMatch(words -> words.contains("nx") || words.contains("lerna"))
                || planned.tasks().stream()
                        .anyMatch(task -> ShellScript.fragments(task.command()).contains("nx"));
    }

    /** Those of these paths, and of the paths in and above them, that lie in no package. */
    private Predicate<String> looseAmong(Set<String> paths) {
        Set<String> packages = packageFolders(workspace);
        packages.remove(workspace.root());
        Set<String> above = paths.stream()
                .flatMap(path -> RepoPaths.upwardsFrom(path).stream())
                .collect(Collectors.toSet());
        return path -> {
            List<String> upwards = RepoPaths.upwardsFrom(path);
            return upwards.stream().noneMatch(packages::contains)
                    && (above.contains(path) || upwards.stream().anyMatch(paths::contains));
        };
    }

    /** Of the workspace's packages and subprojects, from the repository's root. */
    static Set<String> packageFolders(Workspace workspace) {
        return Stream.concat(
                        workspace.projects().stream().map(Project::dir),
                        workspace.subprojects().stream().map(Subproject::dir))
                .map(workspace::pathOf)
                .collect(Collectors.toCollection(HashSet::new));
    }

    /** @param alsoNeeded more packages and subprojects, from the workspace root */
    private Set<String> readsOf(Selection part, Set<String> alsoNeeded, BuildReads reads) {
        Set<String> dirs = new HashSet<>(alsoNeeded);
        part.packages().forEach(project -> dirs.add(project.dir()));
        // A root that only frames its packages or subprojects would make all loose folders count.
        if (part.subproject().isPresent()
                || part.packages().stream().noneMatch(project -> project.dir().isEmpty())) {
            dirs.remove("");
        }
        dirs.add(part.dir());
        Set<String> paths = new HashSet<>(part.buildInputs().paths());
        paths.addAll(part.buildInputs().packageDirs());
        paths.addAll(part.buildInputs().aboveWorkspace());
        dirs.forEach(dir -> paths.addAll(reads.pathsReadBy(dir)));
        return paths;
    }

    Workspace workspace() {
        return workspace;
    }

    /** Managers install a link to nowhere without a word, so a checkout builds in spite of it. */
    private Set<String> danglingLinks(Project root) {
        return DependencyKind.FIELDS.stream()
                .flatMap(kind -> root.declared(kind).entrySet().stream())
                .filter(dependency -> LocalSpec.parse(dependency.getValue())
                        .filter(local -> local.protocol().equals("link:"))
                        .filter(local -> local.path().startsWith("/")
                                || workspace
                                        .tree()
                                        .resolve(workspace.pathOf(local.path()))
                                        .isEmpty())
                        .isPresent())
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }

    private Selection select(Project project, BuildScope scope) {
        Set<String> kept = new HashSet<>(Set.of("rootTools", "extraFiles", "slim", "workspacePackages"));
        // A build uses the lockfile even if the artifact is to have none.
        if (!workspace.hasFile(workspace.manager().family().lockfile())) {
            kept.add(Option.EXCLUDE_LOCKFILE.key());
        }
        Options options = Options.parse(Json.filter(selection.options().toJson(), kept::contains))
                .with(Option.LAYOUT, "workspace");
        return isolator.selectForBuild(selection, project, options, scope);
    }

    /** The same tasks with every file and package of the workspace. */
    BuildGraph inWholeWorkspace(BuildGraph graph) {
        InstallInputs whole = BuildInstalls.ofWholeWorkspace(workspace, graph.installation());
        Set<String> forAll = whole.readByManager();
        List<BuildGraph.Step> steps = graph.steps().stream()
                .map(step -> new BuildGraph.Step(
                        step.task(),
                        Stream.concat(step.reads().stream(), forAll.stream()).collect(Collectors.toSet()),
                        step.variables(),
                        step.secrets()))
                .toList();
        return new BuildGraph(
                whole,
                ActionSources.of(whole, new RepositoryFiles(workspace, path -> true)),
                steps,
                true,
                graph.advisesOnGit());
    }
}
