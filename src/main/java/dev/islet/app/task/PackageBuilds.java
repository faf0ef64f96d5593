package dev.islet.app.task;

import dev.islet.inputs.FirebasePredeploy;
import dev.islet.inputs.Input;
import dev.islet.inputs.InputGraph;
import dev.islet.inputs.NxTargets;
import dev.islet.inputs.TurboTasks;
import dev.islet.script.BuildScripts;
import dev.islet.script.ShellScript;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * What may run to build each package, judged one package at a time. Where {@link TaskPlanner} would have to know the target
 * and all its packages, this errs towards more. Not thread-safe.
 */
public final class PackageBuilds {
    private static final String BUILD = "build";
    private static final Pattern RUNS_OTHERS = Pattern.compile("turbo|lerna|nx|-r|--recursive|-ws|(--)?workspaces");

    /**
     * @param commands its commands, and the tasks that must come first; empty if the package gives a job no cause to build
     * @param lines its shell commands, each with the package whose scripts it may call
     * @param buildsAll whether a command may build any package of the workspace
     */
    public record Recipe(List<String> commands, Map<String, Project> lines, boolean buildsAll) {}

    private final Workspace workspace;
    private final RequestedBuild subject;
    private final PackageRecipes recipes;
    private final TurboTasks turbo;
    private final Optional<NxTargets> nx;

    /** @param always whether to take no output as it is found */
    public PackageBuilds(InputGraph graph, boolean always) {
        this.workspace = graph.workspace();
        this.subject = new RequestedBuild(workspace, workspace.rootProject(), Optional.empty(), List.of(), always, "");
        this.recipes = new PackageRecipes(subject);
        this.turbo = graph.turbo();
        this.nx = graph.nx();
    }

    /** What runs at the root before any package is built. */
    public Recipe ofRootHooks() {
        Draft draft = new Draft();
        draft.addHooks(workspace.rootProject());
        return draft.finish();
    }

    /** @param dir of a package or subproject, from the workspace root */
    public Recipe of(String dir) {
        Draft draft = new Draft();
        nx.ifPresent(targets -> draft.commands.addAll(targets.namedBy(dir)));
        workspace.at(dir).ifPresent(draft::addPackage);
        return draft.finish();
    }

    private final class Draft {
        private final List<String> commands = new ArrayList<>();
        private final Map<String, Project> lines = new TreeMap<>();
        private final Set<String> tasksSeen = new HashSet<>();
        private boolean buildsAll;

        Recipe finish() {
            return new Recipe(commands, lines, buildsAll);
        }

        void addHooks(Project project) {
            InstallHooks.generating(project.scripts()).forEach(hook -> commands.add(subject.run(hook)));
            PrismaClient.command(subject, project, project.dir()).ifPresent(command -> addLine(project, command));
        }

        void addPackage(Project project) {
            addHooks(project);
            Optional<BuildTask> script = recipes.script(project);
            recipes.build(project).ifPresent(task -> {
                addLine(workspace.at(task.workingDir()).orElse(project), task.command());
                buildsAll = task.dir().isEmpty()
                        && (!project.dir().isEmpty()
                                || BuildScripts.reachableWords(project.scripts(), ShellScript.fragments(task.command()))
                                        .stream()
                                        .anyMatch(RUNS_OTHERS.asMatchPredicate()));
            });
            nx.filter(targets -> targets.overrules(project)
                            || (targets.infersTargets()
                                    && script.isEmpty()
                                    && recipes.needOf(project) == BuildTask.Need.REQUIRED))
                    .ifPresent(targets -> commands.add(targets.command(List.of(project.dir()))));
            FirebasePredeploy.of(workspace, project, script.isPresent())
                    .forEach(line -> addLine(workspace.rootProject(), line.command()));
            addEarlierTasks(project, BUILD);
        }

        /** A {@code ^task} is followed in this package too, because its dependencies have the same settings. */
        private void addEarlierTasks(Project project, String name) {
            if (!tasksSeen.add(project.dir() + "#" + name)) {
                return;
            }
            for (String written : turbo.definitionOf(project, name).dependsOn()) {
                if (written.equals("^" + BUILD)) {
                    continue;
                }
                for (Input.Task task : turbo.resolve(project, written)) {
                    Project owner = workspace.at(task.dir()).orElseThrow();
                    boolean elsewhere = !owner.dir().isEmpty() && !owner.dir().equals(project.dir());
                    if (elsewhere || owner.scripts().containsKey(task.name())) {
                        commands.add(owner.label() + "#" + task.name());
                    }
                    if (!elsewhere) {
                        addEarlierTasks(owner, task.name());
                    }
                }
                if (written.startsWith("^")) {
                    addEarlierTasks(project, written.substring(1));
                }
            }
        }

        private void addLine(Project project, String line) {
            commands.add(line);
            lines.put(line, project);
        }
    }
}
