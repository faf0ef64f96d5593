package dev.islet.job.run;

import com.github.kagkarlsson.scheduler.exceptions.ExecutionException;
import com.github.kagkarlsson.scheduler.task.CompletionHandler;
import com.github.kagkarlsson.scheduler.task.ExecutionComplete;
import com.github.kagkarlsson.scheduler.task.ExecutionOperations;
import dev.islet.job.JobCode;
import dev.islet.job.JobMetrics;
import dev.islet.job.JobRequest;
import dev.islet.job.JobSettings;
import dev.islet.job.log.LogBuffer;
import dev.islet.job.queue.JobClaim;
import dev.islet.job.queue.JobQueue;
import dev.islet.job.queue.JobTable;
import dev.islet.job.queue.WorkerLane;
import dev.islet.job.result.ResultStore;
import dev.islet.net.SecretMask;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.store.BlobStore;
import dev.islet.store.Database;
import dev.islet.store.StoreCode;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.stereotype.Component;

/**
 * Runs the jobs that db-scheduler hands to this node. A job's end and its task's removal are one transaction. If that
 * can't be written, the task's heartbeat stops, and db-scheduler revives it once the database is back.
 */
@Component
record JobRunner(
        JobQueue queue,
        JobTable table,
        JobWork work,
        ResultStore results,
        LiveRuns live,
        BlobStore blobs,
        Database database,
        JobMetrics metrics,
        JobSettings settings,
        SecretMask secretMask,
        Clock clock) {
    private static final Logger LOG = LoggerFactory.getLogger(JobRunner.class);

    /** With pauses of up to 15 times the retry delay, that is about a quarter of an hour. */
    private static final int MOST_RUNS_IN_AN_OUTAGE = 60;

    private static final int LONGEST_OUTAGE_PAUSE = 15;

    CompletionHandler<Void> execute(String jobId, WorkerLane lane, WorkerPool pool) {
        if (pool.isSaturatedByAny() && wouldStall(jobId, pool)) {
            return (execution, task) ->
                    task.reschedule(execution, clock.instant().plus(WorkerPool.PUT_OFF));
        }
        try (MDC.MDCCloseable ignored = MDC.putCloseable("job", jobId)) {
            Optional<JobClaim> claim = queue.start(jobId, lane);
            if (claim.isEmpty()) {
                work.forget(jobId);
                return (execution, task) -> task.remove();
            }
            LogBuffer log = new LogBuffer(settings.limits().logSize().toBytes());
            JobRun run = new JobRun(claim.get(), log, secretMask, metrics, clock);
            live.begin(run);
            RunOutcome outcome = pool.watch(run::party, () -> attempt(run));
            if (!(outcome instanceof RunOutcome.Succeeded)) {
                // Its files may have filled the disk on which its end is to be recorded.
                run.tidy();
            }
            return (execution, task) -> {
                complete(run, outcome, execution, task);
                run.tidy();
            };
        }
    }

    private boolean wouldStall(String jobId, WorkerPool pool) {
        return table.find(jobId)
                .filter(job -> !job.status().isFinal())
                .map(job -> job.request().repoUrl())
                .filter(url -> pool.isSaturatedBy(HostQueues.hostOf(url)) || pool.isSaturatedBy(url.key()))
                .isPresent();
    }

    private RunOutcome attempt(JobRun run) {
        JobClaim claim = run.claim();
        try {
            if (claim.retries() > settings.jobs().retries()) {
                throw new IsletException(
                                JobCode.WORKER_LOST,
                                "The job's worker was lost, and it has been run again "
                                        + settings.jobs().retries() + " times already (islet.jobs.retries).")
                        .withHint("Submit it again. If only this job does it, the node may be short of memory.");
            }
            if (claim.afterLoss()) {
                run.log("The job's worker was lost. Starting again.");
            }
            return work.perform(run);

        } catch (RuntimeException | Error e) {
            if (run.cancelled()) {
                // If the claim still holds, the cause is this node's shutdown. If not, the outcome is ignored.
                run.log("Stopped.");
                return new RunOutcome.Requeued(claim.lane(), Duration.ZERO, false, null);
            }
            return retryOrFail(run, FailureExplainer.explain(e));
        }
    }

    private RunOutcome retryOrFail(JobRun run, IsletException failure) {
        JobClaim claim = run.claim();
        Problem problem = failure.problem();
        run.log("Error", problem);
        if (failure.is(StoreCode.STORAGE_UNAVAILABLE) && claim.run() < MOST_RUNS_IN_AN_OUTAGE && blobs.isDown()) {
            Duration delay = settings.jobs().retryDelay().multipliedBy(Math.min(claim.run(), LONGEST_OUTAGE_PAUSE));
            run.log("Islet's storage is down. Trying again in " + delay.toMillis() + " ms.");
            metrics.retried(problem.code());
            return new RunOutcome.Requeued(claim.lane(), delay, false, null);
        }
        boolean mayPass = failure.fault() == Fault.UPSTREAM || failure.fault() == Fault.UNAVAILABLE;
        if (mayPass && claim.retries() < settings.jobs().retries()) {
            Duration delay = settings.jobs().retryDelay().multipliedBy(1L << Math.min(claim.retries(), 10));
            run.log("Trying again in " + delay.toMillis() + " ms.");
            metrics.retried(problem.code());
            return new RunOutcome.Requeued(claim.lane(), delay, true, null);
        }
        Problem safe = new Problem(
                problem.code(),
                secretMask.apply(problem.message()),
                problem.hint() == null ? null : secretMask.apply(problem.hint()),
                problem.file(),
                problem.line());
        return new RunOutcome.Failed(run.revision(), new IsletException(safe, failure.fault(), null), run.made());
    }

    private void complete(JobRun run, RunOutcome outcome, ExecutionComplete execution, ExecutionOperations<Void> task) {
        JobClaim claim = run.claim();
        try (MDC.MDCCloseable ignored = MDC.putCloseable("job", claim.job().id())) {
            live.end(run, () -> {
                boolean held = queue.settle(claim, outcome, run.columns());
                if (held && outcome instanceof RunOutcome.Requeued again && again.lane() == claim.lane()) {
                    task.reschedule(execution, clock.instant().plus(again.delay()));
                } else {
                    task.remove();
                }
                if (outcome instanceof RunOutcome.Succeeded success) {
                    database.afterCommit(() -> results.recorded(success.result()));
                }
                if (!held || !(outcome instanceof RunOutcome.Requeued)) {
                    database.afterCommit(() -> ended(run, held ? outcome : new RunOutcome.Cancelled()));
                }
            });
        } catch (ExecutionException revived) {
            LOG.info(
                    "Job {} was given to another worker while it ran here",
                    claim.job().id());
        } catch (RuntimeException e) {
            LOG.warn(
                    "The end of job {} wasn't recorded, so it runs again: {}",
                    claim.job().id(),
                    e.toString());
        }
    }

    private void ended(JobRun run, RunOutcome outcome) {
        JobRequest request = run.claim().job().request();
        work.forget(run.claim().job().id());
        String summary = outcome instanceof RunOutcome.Succeeded success
                ? success.result().artifact().digest()
                : outcome instanceof RunOutcome.Failed failed
                        ? failed.cause().problem().code()
                        : "cancelled";
        LOG.info(
                "{} of {}: {} after {} ms",
                request.target(),
                request.repoUrl(),
                summary,
                run.age().toMillis());
    }
}
