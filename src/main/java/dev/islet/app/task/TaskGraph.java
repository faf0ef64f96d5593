package dev.islet.app.task;

import dev.islet.app.task.BuildTask.Kind;
import dev.islet.app.task.BuildTask.Need;
import dev.islet.inputs.FirebasePredeploy;
import dev.islet.inputs.Input;
import dev.islet.inputs.InputGraph;
import dev.islet.inputs.NxTargets;
import dev.islet.inputs.TurboTasks;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.script.BuildScripts;
import dev.islet.script.ShellScript;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Project;
import dev.islet.workspace.Subproject;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Puts the tasks of some packages in order: install hooks, generators, then each build after what it depends on. */
final class TaskGraph {
    private static final String BUILD = "build";

    private final RequestedBuild subject;
    private final Workspace workspace;
    private final PackageRecipes recipes;
    private final TurboTasks turbo;
    private final Optional<NxTargets> nx;
    private final List<Project> packages;
    private final List<String> subprojectDirs;
    private final Set<BuildTask> tasks = new LinkedHashSet<>();
    private final Set<String> visited = new HashSet<>();
    private final Map<String, Set<String>> alsoNeeded = new TreeMap<>();

    /** @param packages each after those that it needs */
    TaskGraph(
            RequestedBuild subject,
            PackageRecipes recipes,
            InputGraph inputs,
            List<Project> packages,
            List<String> subprojectDirs) {
        this.subject = subject;
        this.workspace = subject.workspace();
        this.recipes = recipes;
        this.turbo = inputs.turbo();
        this.nx = inputs.nx();
        this.packages =
                packages.stream().filter(project -> !isOnlyTheManifest(project)).toList();
        this.subprojectDirs = subprojectDirs;
        addHooks();
        addBuilds();
    }

    private boolean isOnlyTheManifest(Project project) {
        return project.dir().isEmpty() && subject.subproject().isPresent();
    }

    List<BuildTask> tasks() {
        return List.copyOf(tasks);
    }

    Map<String, Set<String>> alsoNeeded() {
        return alsoNeeded;
    }

    private void addHooks() {
        Project root = workspace.rootProject();
        List<Project> all = Stream.concat(
                        packages.stream().filter(project -> !project.dir().isEmpty()), Stream.of(root))
                .toList();
        for (Project project : all) {
            InstallHooks.generating(project.scripts())
                    .forEach(hook -> tasks.add(BuildTask.in(project, subject.run(hook), Kind.HOOK, Need.WANTED)));
        }
        for (Project project : all) {
            Map<String, String> scripts = project.scripts();
            if (!PrismaClient.isGeneratedBy(scripts, BuildScripts.INSTALL_HOOKS)
                    && (!project.dir().isEmpty() || usesRootsPrisma())) {
                Need need = PrismaClient.isGeneratedBy(scripts, scripts.keySet()) ? Need.REDUNDANT : Need.WANTED;
                PrismaClient.command(subject, project, project.dir())
                        .ifPresent(command -> tasks.add(BuildTask.in(project, command, Kind.HOOK, need)));
            }
        }
        subprojectDirs.forEach(dir -> PrismaClient.command(subject, root, dir)
                .ifPresent(command -> tasks.add(new BuildTask(dir, "", dir, command, Kind.HOOK, Need.REDUNDANT))));
    }

    private boolean usesRootsPrisma() {
        return subject.target().dir().isEmpty()
                || packages.stream().anyMatch(project -> project.declares("@prisma/client"));
    }

    private void addBuilds() {
        List<Project> byNx = packages.stream().filter(this::isBuiltByNx).toList();
        Optional<Subproject> own = subject.subproject();
        boolean nxBuildsTarget = byNx.contains(subject.target())
                || own.filter(project -> project.tool() == Subproject.Tool.NX).isPresent();
        int before = tasks.size();
        for (Project project : packages) {
            // Nx builds the dependencies of what it builds.
            if (!byNx.contains(project)
                    && !(nxBuildsTarget
                            && project.scripts().containsKey(BUILD)
                            && nx.orElseThrow().buildsDependenciesOf(subject.dir()))) {
                visit(project, new Input.Task(project.dir(), BUILD));
            } else if (byNx.contains(project) && !nxBuildsTarget) {
                addNx(project.label(), List.of(project.dir()), recipes.needOf(project));
            }
        }
        if (nxBuildsTarget) {
            Need need = own.isPresent() ? Need.REQUIRED : recipes.needOf(subject.target());
            Stream<String> others = packages.stream()
                    .filter(project ->
                            byNx.contains(project) || project.scripts().containsKey(BUILD))
                    .map(Project::dir);
            addNx(
                    subject.target().label(),
                    Stream.concat(others, Stream.of(subject.dir())).distinct().toList(),
                    need);
        } else if (own.isPresent()) {
            String command = subject.execPrefix() + "nest build "
                    + ShellScript.quote(own.get().name());
            tasks.add(BuildTask.atRoot(own.get().name(), command, Need.REQUIRED));
        }
        Project target = subject.target();
        Optional<BuildTask> build = tasks.stream()
                .skip(before)
                .filter(task -> task.dir().equals(target.dir()) || task.dir().isEmpty())
                .reduce((earlier, later) -> later);
        if (own.isEmpty() && !recipes.isPrebuilt(target)) {
            addPredeploy(target, build);
        }
    }

    private void addPredeploy(Project target, Optional<BuildTask> build) {
        List<BuildTask> ordered = new ArrayList<>(tasks);
        Need need = Need.requiredIf(build.isEmpty() && recipes.lacksEntry(target));
        for (FirebasePredeploy.Line line : FirebasePredeploy.of(workspace, target, build.isPresent())) {
            String command = "export PROJECT_DIR=\"$PWD\" RESOURCE_DIR=\"$PWD\"/"
                    + ShellScript.quote(RepoPaths.relative(line.folder(), workspace.pathOf(target.dir()))) + "; "
                    + line.command();
            String workingDir = RepoPaths.relative(workspace.root(), line.folder());
            ordered.add(
                    line.precedesBuild() ? ordered.indexOf(build.orElseThrow()) : ordered.size(),
                    new BuildTask(target.label(), target.dir(), workingDir, command, Kind.BUILD, need));
        }
        tasks.clear();
        tasks.addAll(ordered);
    }

    private boolean isBuiltByNx(Project project) {
        if (nx.isEmpty() || (project.equals(subject.target()) && recipes.isPrebuilt(project))) {
            return false;
        }
        String rootBuild = workspace.rootProject().scripts().getOrDefault(BUILD, "nx");
        return nx.get().overrules(project)
                || (nx.get().infersTargets()
                        && recipes.needOf(project) == Need.REQUIRED
                        && recipes.script(project).isEmpty()
                        && ShellScript.fragments(rootBuild).contains("nx"));
    }

    private void addNx(String label, List<String> dirs, Need need) {
        NxTargets targets = nx.orElseThrow(() -> new IsletException(
                        CoreCode.INVALID_MANIFEST, label + " is an Nx project, but nx is no dependency of the root.")
                .withHint("Add nx to the root's devDependencies, or say how to build it with buildCommand.")
                .inFile(workspace.pathOf(Workspace.MANIFEST)));
        tasks.add(BuildTask.atRoot(label, subject.execPrefix() + targets.command(dirs), need));
    }

    /** @param cause the package for whose build it runs */
    private void visit(Project cause, Input.Task task) {
        Project project = workspace.at(task.dir()).orElseThrow();
        TurboTasks.Definition definition = turbo.definitionOf(project, task.name());
        if (!project.dir().equals(cause.dir()) && !project.dir().isEmpty()) {
            alsoNeeded.computeIfAbsent(cause.dir(), dir -> new TreeSet<>()).add(project.dir());
        }
        if (!visited.add(project.dir() + "#" + task.name())) {
            return;
        }
        boolean inOrder = packages.contains(project) && task.name().equals(BUILD);
        for (String written : definition.dependsOn()) {
            if (!(inOrder && written.equals("^" + BUILD))) {
                turbo.resolve(project, written)
                        .forEach(earlier -> visit(project.dir().isEmpty() ? cause : project, earlier));
            }
        }
        if (inOrder) {
            recipes.build(project).ifPresent(tasks::add);
        } else if (task.name().equals(BUILD) && !project.dir().isEmpty()) {
            recipes.script(project)
                    .ifPresent(build -> tasks.add(BuildTask.in(project, build.command(), Kind.BUILD, Need.WANTED)));
        } else if (project.scripts().containsKey(task.name()) && !definition.excluded()) {
            Kind kind = PrismaClient.isGeneratedBy(project.scripts(), List.of(task.name())) ? Kind.HOOK : Kind.BUILD;
            tasks.add(BuildTask.in(project, subject.run(task.name()), kind, Need.WANTED));
        }
    }
}
