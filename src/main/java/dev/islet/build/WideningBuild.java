package dev.islet.build;

import dev.islet.app.task.BuildTask;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.Selection;
import dev.islet.isolate.plan.Isolator;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.registry.RegistryCode;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Builds in the target's cut of the workspace, with the root's tools that it seems to use. A task that fails there gets
 * all of those tools, and if it still lacks something, the whole workspace, as its author runs it.
 */
public final class WideningBuild {

    private final BuildSession session;
    private final BuildPlanner planner;
    private final Workspace workspace;

    private WideningBuild(BuildSession session, BuildPlanner planner, Workspace workspace) {
        this.session = session;
        this.planner = planner;
        this.workspace = workspace;
    }

    /** The tree with all that the selection's builds write; empty if one must run, and the job may start no process. */
    public static Optional<BuiltTree> of(Selection selection, Isolator isolator, BuildSession session)
            throws IOException {
        Optional<BuiltTree> unbuilt =
                Optional.of(BuiltTree.nothing(selection.workspace().tree()));
        if (!BuildPlanner.mayBuild(selection.options())) {
            return unbuilt;
        }
        BuildPlanner planner =
                new BuildPlanner(selection, isolator, session.workshop().registry());
        if (!planner.hasWork()) {
            return unbuilt;
        }
        try {
            if (!planner.isRequired()) {
                session.buildsAreOptional();
            }
            return new WideningBuild(session, planner, selection.workspace()).build();
        } catch (IsletException e) {
            if (planner.isRequired() || e.is(CoreCode.CANCELLED) || e.fault() == Fault.INTERNAL) {
                throw e;
            }
            session.warnings().add(TaskFailure.tolerated(e.problem()));
            return unbuilt;
        } finally {
            session.progress().phase("plan");
        }
    }

    private Optional<BuiltTree> build() throws IOException {
        BuildPlan narrow = planner.plan(false);
        if (narrow.hasAllRootTools()) {
            return withAllRootTools(narrow);
        }
        String needsAll = session.key(
                "all-tools",
                narrow.installation().hash(),
                narrow.steps().stream().map(BuildPlan.Step::task).toList());
        if (session.entries().note(needsAll).isPresent()) {
            return withAllRootTools(planner.plan(true));
        }
        try {
            return run(narrow, failure -> failure.mayLackATool());
        } catch (TaskFailure failure) {
            if (!failure.mayLackATool()) {
                throw failure.asError();
            }
            session.progress().log("Trying again with all of the root's dependencies.");
            Optional<BuiltTree> built = orElse(() -> withAllRootTools(planner.plan(true)), narrow, failure);
            session.entries().keepNote(needsAll, "");
            return built;
        }
    }

    private Optional<BuiltTree> withAllRootTools(BuildPlan plan) throws IOException {
        for (BuildPlan.Step step : plan.steps()) {
            Optional<String> clue = session.entries().note(keyOfShortfall(plan, step.task()));
            if (clue.isPresent()) {
                return inWhole(plan, step.task(), clue.get());
            }
        }
        // Rush installs through a workspace of its own making, which only the cut has.
        Predicate<TaskFailure> widens =
                failure -> (failure.missing().isPresent() || failure.readOtherPackages()) && !workspace.isRush();
        try {
            return run(plan, widens);
        } catch (TaskFailure failure) {
            if (!widens.test(failure)) {
                throw failure.asError();
            }
            session.progress().log("Something is missing in the cut-down workspace. Trying the whole one.");
            // A compiler that takes in other packages' sources needs their dependencies, which is no fault of this
            // package.
            String clue = failure.readOtherPackages() ? "" : failure.missing().orElseThrow();
            return orElse(
                    () -> {
                        Optional<BuiltTree> built = inWhole(plan, failure.task(), clue);
                        session.entries().keepNote(keyOfShortfall(plan, failure.task()), clue);
                        return built;
                    },
                    plan,
                    failure);
        }
    }

    private interface Attempt {
        Optional<BuiltTree> run() throws IOException;
    }

    /** More packages may not install, which says nothing of the task that failed. */
    private Optional<BuiltTree> orElse(Attempt wider, BuildPlan narrower, TaskFailure failure) throws IOException {
        try {
            return wider.run();
        } catch (IsletException e) {
            if (!e.is(BuildCode.INSTALL_FAILED)
                    && !e.is(RegistryCode.PACKAGE_NOT_IN_REGISTRY)
                    && !e.is(CoreCode.LOCKFILE_OUTDATED)) {
                throw e;
            }
            if (failure.task().need() == BuildTask.Need.REQUIRED) {
                throw failure.asError();
            }
            return runToTheEnd(narrower);
        }
    }

    private String keyOfShortfall(BuildPlan plan, BuildTask task) {
        return session.key(
                "shortfall",
                plan.installation().pins(),
                plan.steps().stream().filter(step -> step.task().equals(task)).toList());
    }

    private Optional<BuiltTree> inWhole(BuildPlan plan, BuildTask failed, String clue) throws IOException {
        Optional<BuiltTree> built = runToTheEnd(planner.inWholeWorkspace(plan));
        if (failed.need() == BuildTask.Need.REQUIRED && !clue.isEmpty()) {
            session.warnings()
                    .add(Problem.of(
                                    BuildCode.BUILD_NEEDS_WHOLE_WORKSPACE,
                                    "The build of " + failed.label()
                                            + " works only with the whole workspace installed. Without it: " + clue)
                            .withHint(
                                    "Add what is missing to the package's devDependencies, or to extraFiles.  Until then, its builds install every package.")
                            .inFile(workspace.pathOf(RepoPaths.child(failed.dir(), Workspace.MANIFEST))));
        }
        return built;
    }

    private Optional<BuiltTree> runToTheEnd(BuildPlan plan) throws IOException {
        try {
            return run(plan, failure -> false);
        } catch (TaskFailure failure) {
            throw failure.asError();
        }
    }

    private Optional<BuiltTree> run(BuildPlan plan, Predicate<TaskFailure> worthRetrying)
            throws IOException, TaskFailure {
        return new StepRunner(session, plan, workspace, worthRetrying).build();
    }
}
