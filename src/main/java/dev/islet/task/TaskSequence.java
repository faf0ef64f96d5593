package dev.islet.task;

import dev.islet.action.Action;
import dev.islet.action.ActionRunner;
import dev.islet.action.BuildCode;
import dev.islet.action.Command;
import dev.islet.app.task.BuildTask;
import dev.islet.problem.Problem;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Runs a build's tasks in order, each on what those before it left. If every task is cached, nothing is installed. */
final class TaskSequence {
    private final BuildGraph graph;
    private final InstallInputs installation;
    private final Workspace workspace;
    private final ActionRunner actions;
    private final Set<String> packages;

    TaskSequence(BuildGraph graph, Workspace workspace, ActionRunner actions) {
        this.graph = graph;
        this.installation = graph.installation();
        this.workspace = workspace;
        this.actions = actions;
        this.packages = BuildPlanner.packageFolders(workspace);
    }

    /** @param endsTheRun whether the failure of a task that the job could do without is thrown all the same */
    BuildOutput run(Predicate<TaskFailure> endsTheRun) throws IOException {
        return FrozenInstaller.with(installation, graph.sources(), actions, install -> {
            ActionSources sources = install.sources();
            List<Problem> warnings = new ArrayList<>(install.warnings());
            List<Problem> failures = new ArrayList<>();
            for (BuildGraph.Step step : graph.steps()) {
                BuildTask task = step.task();
                StubbedRun run = run(step, sources, install);
                if (run.result().outcome().succeeded()) {
                    sources = sources.after(run.result());
                    run.result().warnings().stream()
                            .filter(warning ->
                                    graph.advisesOnGit() || !warning.code().equals(BuildCode.ASKS_GIT.id()))
                            .forEach(warnings::add);
                    run.advice(manifestOf(task), path -> false).ifPresent(warnings::add);
                    continue;
                }
                TaskFailure failure = failureOf(task, run, failures);
                if (task.need() == BuildTask.Need.REQUIRED
                        || (task.need() == BuildTask.Need.WANTED && endsTheRun.test(failure))) {
                    throw failure;
                }
                if (task.need() == BuildTask.Need.WANTED) {
                    failures.add(TaskFailure.tolerated(failure.problem()));
                }
            }
            warnings.addAll(failures);
            return new BuildOutput(
                    ShippedOutputs.layOver(workspace, graph, sources),
                    Optional.of(new BuiltCheckout(workspace, graph, sources)),
                    warnings);
        });
    }

    private StubbedRun run(BuildGraph.Step step, ActionSources sources, FrozenInstaller.Installed install)
            throws IOException {
        BuildTask task = step.task();
        boolean hook = task.kind() == BuildTask.Kind.HOOK;
        Command command = new Command(
                "The build of " + task.label(),
                (hook ? "Preparing " : "Building ") + task.label() + ": " + task.command(),
                task.command(),
                Command.REPOSITORY,
                RepoPaths.resolve(installation.root(), task.workingDir()),
                installation.pins(),
                hook ? Command.Access.INSTALL : Command.Access.BUILD,
                // Prisma's command downloads its migration engine before it does anything, and generating needs none.
                installation.migrates()
                        ? Map.of("CI", "true")
                        : Map.of("CI", "true", "PRISMA_SCHEMA_ENGINE_BINARY", "/usr/bin/true"),
                step.variables(),
                step.secrets(),
                Map.of(),
                Optional.empty(),
                false);
        int executedBefore = actions.executed();
        StubbedRun run = StubbedRun.of(
                StubbedView.ofTask(sources, installation, step.reads(), packages),
                inputs -> install.actionOf(Action.Kind.TASK, inputs, command),
                actions);
        if (actions.executed() == executedBefore && run.result().outcome().succeeded()) {
            actions.progress().log("Reusing the build of " + task.label() + ".");
        }
        return run;
    }

    private TaskFailure failureOf(BuildTask task, StubbedRun run, List<Problem> earlier) {
        boolean readOtherPackages = run.undeclared().stream()
                .anyMatch(path ->
                        packages.contains(path) && !installation.packageDirs().contains(path));
        boolean hadNetwork = actions.executor()
                .hasNetwork(run.action().command().orElseThrow().access());
        return new TaskFailure(task, run, manifestOf(task), hadNetwork, readOtherPackages, List.copyOf(earlier));
    }

    private String manifestOf(BuildTask task) {
        return RepoPaths.child(RepoPaths.resolve(installation.root(), task.workingDir()), Workspace.MANIFEST);
    }
}
