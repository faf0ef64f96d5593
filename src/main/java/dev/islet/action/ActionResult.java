package dev.islet.action;

import dev.islet.archive.ArtifactFile;
import dev.islet.problem.Problem;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * What an action did.
 *
 * @param files what it wrote, with the folders that it left empty
 * @param removed files, and folders with all in them
 * @param touched those of the watched files and folders that it used
 * @param report a short text for the caller alone; of an install, the optional packages that it lacks
 */
public record ActionResult(
        ProcessOutcome outcome,
        List<ArtifactFile> files,
        List<String> removed,
        Set<String> touched,
        String report,
        List<Problem> warnings) {
    /** Of work that needed no process. */
    public static ActionResult of(List<ArtifactFile> files, String report) {
        return new ActionResult(new ProcessOutcome(0, false, List.of()), files, List.of(), Set.of(), report, List.of());
    }

    /** Whether it reached into a stub, so that nothing else of it counts. */
    public boolean isVoid(Action action) {
        return !Collections.disjoint(touched, action.inputs().stubs());
    }

    /**
     * A failure may come of an outage or a full machine, and so may a missing optional package, which managers skip
     * without a word. Only a whole success or a touched stub is certain.
     */
    public boolean mayBeKept(Action action) {
        return isVoid(action)
                || (outcome.succeeded() && (report.isEmpty() || !action.kind().installs()));
    }

    ActionResult withoutOutputs() {
        return new ActionResult(outcome, List.of(), List.of(), touched, report, warnings);
    }
}
