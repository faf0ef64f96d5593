package dev.islet.job.queue;

import dev.islet.job.Job;
import dev.islet.job.run.ResolvedRevision;
import org.jspecify.annotations.Nullable;

/**
 * A worker's right to run a job. It lapses when the job is cancelled or another worker starts it.
 *
 * @param run how often the job has been started, this time included
 * @param retries how often it was started again after a fault or a lost worker
 * @param afterLoss the run before this one never ended
 * @param handedOver the commit that a quick worker had resolved before it left the job to a build worker
 */
public record JobClaim(
        Job job,
        WorkerLane lane,
        int run,
        int retries,
        boolean afterLoss,
        @Nullable ResolvedRevision handedOver) {}
