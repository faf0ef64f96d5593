package dev.islet.task;

import dev.islet.action.ActionRunner;
import dev.islet.action.BuildCode;
import dev.islet.app.task.BuildTask;
import dev.islet.isolate.BuiltTree;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.registry.RegistryCode;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Builds in the target's part of the workspace, with the root's tools that it seems to use. A task that fails there gets
 * all of those tools, and if it still lacks something, the whole workspace, as its author runs it.
 */
public final class Builds {
    private final BuildPlanner planner;
    private final ActionRunner actions;

    private interface Attempt {
        BuildOutput run() throws IOException;
    }

    private Builds(BuildPlanner planner, ActionRunner actions) {
        this.planner = planner;
        this.actions = actions;
    }

    public static BuildOutput run(BuildPlanner planner, ActionRunner actions) throws IOException {
        BuildOutput unbuilt =
                new BuildOutput(BuiltTree.nothing(planner.workspace().tree()), Optional.empty(), List.of());
        if (!planner.hasWork()) {
            return unbuilt;
        }
        try {
            // The artifact has its entry points without a build, so no script is worth running outside a sandbox that
            // was wanted.
            Optional<String> obstacle = actions.executor().sandboxObstacle();
            if (!planner.isRequired() && obstacle.isPresent()) {
                throw BuildCode.sandboxUnavailable(obstacle.get());
            }
            Builds builds = new Builds(planner, actions);
            BuildOutput built =
                    planner.buildsAsItsAuthor() ? builds.toTheEnd(planner.asItsAuthor()) : builds.withUsedRootTools();
            if (actions.executed() == 0) {
                actions.progress().log("Every build is cached.");
            }
            return built;
        } catch (IsletException e) {
            if (planner.isRequired() || !mayBeTolerated(e)) {
                throw e;
            }
            actions.markUncertain();
            return unbuilt.with(TaskFailure.tolerated(e.problem()));
        } finally {
            actions.progress().phase("plan");
        }
    }

    /** An installed checkout for a target that needed no build. */
    public static BuiltCheckout checkout(BuildPlanner planner, ActionRunner actions) throws IOException {
        return new Builds(planner, actions).withUsedRootTools().checkout().orElseThrow();
    }

    /** Whether a job may go on without the step that threw this. */
    public static boolean mayBeTolerated(IsletException e) {
        return !e.is(CoreCode.CANCELLED) && e.fault() != Fault.INTERNAL;
    }

    public static Problem tolerated(Problem cause) {
        return TaskFailure.tolerated(cause);
    }

    private BuildOutput withUsedRootTools() throws IOException {
        BuildGraph graph = planner.plan(false);
        if (graph.hasAllRootTools()) {
            return withAllRootTools(graph);
        }
        return widening(graph, TaskFailure::mayLackATool, failure -> () -> {
            actions.progress().log("Trying again with all of the root's dependencies.");
            return withAllRootTools(planner.plan(true));
        });
    }

    private BuildOutput withAllRootTools(BuildGraph graph) throws IOException {
        // Rush installs through a workspace of its own making, which only the layout has.
        Predicate<TaskFailure> lacksPackages = failure -> (failure.missing().isPresent() || failure.readOtherPackages())
                && !planner.workspace().isRush();
        return widening(graph, lacksPackages, failure -> () -> inWholeWorkspace(graph, failure));
    }

    private BuildOutput inWholeWorkspace(BuildGraph graph, TaskFailure failure) throws IOException {
        actions.progress().log("Something is missing in the cut-down workspace. Trying the whole one.");
        BuildOutput built = toTheEnd(planner.inWholeWorkspace(graph));
        BuildTask task = failure.task();
        // A compiler that takes in other packages' sources needs their dependencies, which is no fault of this package.
        if (task.need() != BuildTask.Need.REQUIRED || failure.readOtherPackages()) {
            return built;
        }
        return built.with(Problem.of(
                        BuildCode.BUILD_NEEDS_WHOLE_WORKSPACE,
                        "The build of " + task.label() + " works only with the whole workspace installed. Without it: "
                                + failure.missing().orElseThrow())
                .withHint(
                        "Add what is missing to the package's devDependencies, or to extraFiles. Until then, its builds install every package.")
                .inFile(planner.workspace().pathOf(RepoPaths.child(task.dir(), Workspace.MANIFEST))));
    }

    private BuildOutput widening(BuildGraph graph, Predicate<TaskFailure> widens, Function<TaskFailure, Attempt> wider)
            throws IOException {
        TaskFailure failure;
        try {
            return new TaskSequence(graph, planner.workspace(), actions).run(widens);
        } catch (TaskFailure e) {
            if (!widens.test(e)) {
                throw e.asError();
            }
            failure = e;
        }
        try {
            BuildOutput built = wider.apply(failure).run();
            // The same sources build with more packages, so the failure was for want of them. The next job needn't
            // repeat it.
            if (!failure.hadNetwork() && built.warnings().stream().noneMatch(TaskFailure::isTolerated)) {
                actions.keep(failure.run().action(), failure.run().result());
            }
            return built;
        } catch (IsletException e) {
            // More packages may not install, which says nothing of the task that failed.
            if (!e.is(BuildCode.INSTALL_FAILED)
                    && !e.is(RegistryCode.PACKAGE_NOT_IN_REGISTRY)
                    && !e.is(CoreCode.LOCKFILE_OUTDATED)) {
                throw e;
            }
            if (failure.task().need() == BuildTask.Need.REQUIRED) {
                throw failure.asError();
            }
            return toTheEnd(graph);
        }
    }

    private BuildOutput toTheEnd(BuildGraph graph) throws IOException {
        try {
            return new TaskSequence(graph, planner.workspace(), actions).run(failure -> false);
        } catch (TaskFailure failure) {
            throw failure.asError();
        }
    }
}
