package dev.islet.pipeline;

import dev.islet.build.BuildCode;
import dev.islet.build.BuildSession;
import dev.islet.build.install.InstallInputs;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.runnable.check.StartCheck;
import dev.islet.runnable.check.StartVerdict;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;

/** Starts an artifact if that is called for, and puts what came of it into the plan. */
record StartStep(BuildSession session, Selection selection, BuiltTree built, Supplier<InstallInputs> installation) {
    /**
     * Empty if it must run, and the job may start no process.
     *
     * @param assembled the artifact before its install
     */
    Optional<ArtifactPlan> run(
            AssembledArtifact assembled, AssembledArtifact finished, Optional<RunnableArtifact> runnable)
            throws IOException {
        ArtifactPlan plan = finished.plan();
        if (runnable.map(RunnableArtifact::isForThisMachine).orElse(true)) {
            StartCheck check = checkOf(finished, runnable);
            return check.applies()
                    ? check.verdict(installation.get()).map(verdict -> withVerdict(plan, verdict, false))
                    : Optional.of(plan);
        }
        Options options = selection.options();
        if (!options.flag(Option.SLIM) && !options.flag(Option.VERIFY)) {
            session.progress().log("It is for another machine, so it isn't started here.");
            return Optional.of(plan);
        }
        RunnableArtifact here = new RunnableArtifact(options, session, installation.get(), Optional.empty());
        Optional<AssembledArtifact> twin =
                here.install(assembled, selection.workspace().documents().limits());
        twin = twin.isPresent() ? here.slim(twin.get()) : twin;
        return twin.isPresent()
                ? checkOf(twin.get(), Optional.of(here))
                        .verdict(installation.get())
                        .map(verdict -> withVerdict(plan, verdict, true))
                : Optional.empty();
    }

    private StartCheck checkOf(AssembledArtifact artifact, Optional<RunnableArtifact> runnable) {
        return new StartCheck(
                session,
                selection,
                artifact,
                built,
                runnable.map(made -> made.untracedIn(artifact.plan())).orElse(path -> false));
    }

    /** @param ofATwin the verdict is that of the same artifact made for this machine, so it shows a fault and proves nothing */
    private ArtifactPlan withVerdict(ArtifactPlan plan, StartVerdict verdict, boolean ofATwin) {
        session.progress().log((ofATwin ? "The same artifact for this machine stood in. " : "") + verdict.account());
        boolean slim = selection.options().flag(Option.SLIM);
        if (slim && verdict.fault().isPresent()) {
            throw new IsletException(verdict.fault().get(), Fault.INPUT, null);
        }
        // The check without a process may have named it already, and better.
        Optional<Problem> warning = verdict.fault()
                .filter(fault ->
                        plan.warnings().stream().noneMatch(known -> known.code().equals(fault.code())))
                .or(() -> Optional.of(
                                Problem.of(
                                                BuildCode.NOT_SEEN_TO_START,
                                                "Islet can't tell whether the slim artifact lacks a file. "
                                                        + verdict.account())
                                        .withHint(
                                                "Start it once where it has what it needs, or give the check its variables with env."))
                        .filter(any -> slim && !verdict.started()));
        return (verdict.started() && !ofATwin ? plan.withStart(plan.start().seenToStart()) : plan)
                .withMoreWarnings(warning.stream().toList());
    }
}
