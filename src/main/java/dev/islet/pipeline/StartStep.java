package dev.islet.pipeline;

import dev.islet.action.ActionRunner;
import dev.islet.action.BuildCode;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.runnable.check.StartCheck;
import dev.islet.runnable.check.StartVerdict;
import dev.islet.spec.ArtifactSpec;
import java.io.IOException;
import java.util.Optional;

/** Starts an artifact if that is called for, and puts what came of it into the plan. */
final class StartStep {
    private StartStep() {}

    static ArtifactPlan check(Assembly assembly, RunnableArtifact runnable, ActionRunner actions) throws IOException {
        ArtifactSpec spec = assembly.spec();
        ArtifactPlan plan = runnable.plan();
        boolean standsIn = !runnable.isForThisMachine();
        if (standsIn && !spec.slim() && !spec.check().isAskedFor()) {
            actions.progress().log("It is for another machine, so it isn't started here.");
            return plan;
        }
        // The same artifact made for this machine can show a fault, and proves nothing.
        RunnableArtifact started = standsIn ? RunnableArtifact.of(assembly, Optional.empty(), actions) : runnable;
        StartCheck check =
                new StartCheck(assembly.selection(), spec, started.artifact(), assembly.built(), started.slimmedAway());
        if (!check.applies(actions)) {
            return plan;
        }
        StartVerdict verdict = check.verdict(assembly.installation().get(), actions);
        actions.progress().log((standsIn ? "The same artifact for this machine stood in. " : "") + verdict.account());
        return (verdict.started() && !standsIn ? plan.withStart(plan.start().seenToStart()) : plan)
                .withMoreWarnings(warningOf(verdict, plan, spec).stream().toList())
                .withMoreWarnings(verdict.warnings());
    }

    private static Optional<Problem> warningOf(StartVerdict verdict, ArtifactPlan plan, ArtifactSpec spec) {
        if (spec.slim() && verdict.fault().isPresent()) {
            throw new IsletException(verdict.fault().get(), Fault.INPUT, null);
        }
        if (spec.slim() && !verdict.started()) {
            return Optional.of(Problem.of(
                            BuildCode.NOT_SEEN_TO_START,
                            "Islet can't tell whether the slim artifact lacks a file. " + verdict.account())
                    .withHint("Start it once where it has what it needs, or give the check its variables with env."));
        }
        // The check without a process may have named it already, and better.
        return verdict.fault()
                .filter(fault ->
                        plan.warnings().stream().noneMatch(known -> known.code().equals(fault.code())));
    }
}
