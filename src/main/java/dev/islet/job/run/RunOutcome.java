package dev.islet.job.run;

import dev.islet.job.queue.WorkerLane;
import dev.islet.job.result.JobResult;
import dev.islet.problem.IsletException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** How one run of a job ended. */
public sealed interface RunOutcome {
    record Succeeded(ResolvedRevision revision, JobResult result) implements RunOutcome {}

    /** @param made an image whose push failed */
    record Failed(
            @Nullable ResolvedRevision revision,
            IsletException cause,
            @Nullable JobResult made) implements RunOutcome {}

    record Cancelled() implements RunOutcome {}

    /**
     * Back to the queue; a retry uses up one of the job's retries.
     *
     * @param revision the commit that the next run goes on with; null to look the ref up again
     */
    record Requeued(
            WorkerLane lane,
            Duration delay,
            boolean isRetry,
            @Nullable ResolvedRevision revision) implements RunOutcome {}
}
