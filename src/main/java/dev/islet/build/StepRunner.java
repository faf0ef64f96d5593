package dev.islet.build;

import dev.islet.app.task.BuildTask;
import dev.islet.build.cache.CachedOutputs;
import dev.islet.build.cache.ObservedKey;
import dev.islet.build.install.CheckoutSources;
import dev.islet.build.install.FrozenInstaller;
import dev.islet.build.install.InstallInputs;
import dev.islet.build.install.InstalledCheckout;
import dev.islet.isolate.BuiltTree;
import dev.islet.javascript.FileKind;
import dev.islet.problem.Limits;
import dev.islet.problem.Problem;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Carries out a build plan. A step whose outputs are cached doesn't run, and if none runs, nothing is installed. */
final class StepRunner {
    private final BuildSession session;
    private final BuildPlan plan;
    private final Workspace workspace;
    private final InstallInputs installation;
    private final CheckoutSources sources;
    private final ObservedKey installKey;
    private final Predicate<TaskFailure> worthRetrying;
    private final List<Problem> warnings = new ArrayList<>();

    /** @param worthRetrying whether the failure of a task that the job could do without ends this run all the same */
    StepRunner(BuildSession session, BuildPlan plan, Workspace workspace, Predicate<TaskFailure> worthRetrying) {
        this.session = session;
        this.plan = plan;
        this.workspace = workspace;
        this.installation = plan.installation();
        this.sources = plan.showsRepository()
                ? CheckoutSources.within(workspace, installation)
                : CheckoutSources.of(installation);
        this.installKey = new ObservedKey(session, "outputs", installation.hash());
        this.worthRetrying = worthRetrying;
    }

    /** Empty if something must run, and the job may start no process. */
    Optional<BuiltTree> build() throws IOException, TaskFailure {
        Optional<BuildState> cached = allCached();
        if (cached.isEmpty()) {
            if (!session.mayStartProcesses()) {
                return Optional.empty();
            }
            try (InstalledCheckout checkout = new InstalledCheckout(session, installation, sources);
                    BuildSlots.Hold ignored = session.workshop().slots().occupy()) {
                // The job that held the checkout may just have built the same.
                cached = allCached();
                if (cached.isEmpty()) {
                    return Optional.of(finish(runIn(checkout)));
                }
            }
        }
        session.progress().log("Every build is cached.");
        return Optional.of(finish(cached.get()));
    }

    private Optional<BuildState> allCached() throws IOException {
        Optional<String> key = installKey.in(sources.view());
        Optional<CachedOutputs> outputs = key.isPresent() ? CachedOutputs.find(session, key.get()) : Optional.empty();
        if (outputs.isEmpty()) {
            return Optional.empty();
        }
        BuildState state = new BuildState(session, installation, sources.view(), key.orElseThrow(), outputs.get());
        for (BuildPlan.Step step : plan.steps()) {
            outputs = state.cached(step);
            if (outputs.isEmpty()) {
                return Optional.empty();
            }
            state.add(outputs.get());
        }
        return Optional.of(state);
    }

    private BuildState runIn(InstalledCheckout checkout) throws IOException, TaskFailure {
        List<String> generated =
                checkout.prepare().files().filter(checkout::isWatched).toList();
        String key = installKey.record(checkout.installReads(), sources.view());
        Limits limits = workspace.documents().limits();
        BuildState state = new BuildState(
                session,
                installation,
                sources.view(),
                key,
                CachedOutputs.keep(session, key, checkout.folder(), generated, List.of(), limits));
        session.progress().phase("build");
        TaskProcesses processes = new TaskProcesses(session, installation, sources, checkout, state, limits);
        SideBySide sideBySide = new SideBySide(session, state, processes);
        List<BuildPlan.Step> steps = plan.steps();
        for (int next = 0; next < steps.size(); ) {
            BuildPlan.Step step = steps.get(next);
            Optional<CachedOutputs> cached = state.cached(step);
            if (cached.isPresent()) {
                session.progress().log("Reusing the build of " + step.task().label() + ".");
                processes.replay(cached.get());
                next++;
                continue;
            }
            int together = sideBySide.run(steps.subList(next, steps.size()));
            if (together == 0) {
                Optional<TaskProcesses.Run> failed = processes.runAlone(step);
                if (failed.isPresent()) {
                    tolerate(failed.get());
                    processes.undo();
                }
            }
            next += Math.max(1, together);
        }
        return state;
    }

    private void tolerate(TaskProcesses.Run run) throws TaskFailure {
        BuildTask task = run.step().task();
        boolean readOthers = run.observation().asked().stream()
                .filter(path ->
                        FileKind.TYPESCRIPT.matches(path) && workspace.tree().isFile(path))
                .flatMap(path -> workspace.holding(path).stream())
                .anyMatch(owner -> !installation.packageDirs().contains(workspace.pathOf(owner.dir())));
        String manifest =
                RepoPaths.child(RepoPaths.resolve(installation.root(), task.workingDir()), Workspace.MANIFEST);
        boolean hadNetwork = task.kind() == BuildTask.Kind.HOOK
                || session.workshop().settings().network();
        TaskFailure failure =
                new TaskFailure(task, run.outcome(), manifest, hadNetwork, readOthers, List.copyOf(warnings));
        if (task.need() == BuildTask.Need.REQUIRED
                || (task.need() == BuildTask.Need.WANTED && worthRetrying.test(failure))) {
            throw failure;
        }
        if (task.need() == BuildTask.Need.WANTED) {
            warnings.add(TaskFailure.tolerated(failure.problem()));
        }
    }

    private BuiltTree finish(BuildState state) throws IOException {
        state.outputs().stream()
                .flatMap(outputs -> outputs.lost().stream())
                .limit(1)
                .forEach(path -> warnings.add(Problem.of(
                                BuildCode.OUTPUT_LEFT_OUT,
                                "The build wrote " + path + ", whose name isn't UTF-8, so it doesn't ship.")
                        .withHint("Let the build give it another name.")));
        FrozenInstaller.skippedScripts(session, installation.hash()).ifPresent(warnings::add);
        session.warnings().addAll(warnings);
        return state.layOver(workspace.tree());
    }
}
