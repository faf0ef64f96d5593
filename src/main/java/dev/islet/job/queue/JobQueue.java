package dev.islet.job.queue;

import dev.islet.job.Job;
import dev.islet.job.JobCode;
import dev.islet.job.JobMetrics;
import dev.islet.job.JobRequest;
import dev.islet.job.JobSettings;
import dev.islet.job.JobSubmitter;
import dev.islet.job.run.ResolvedRevision;
import dev.islet.job.run.RunOutcome;
import dev.islet.problem.IsletException;
import dev.islet.store.ChangeSignals;
import dev.islet.store.Database;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.springframework.stereotype.Component;

/**
 * Every change of a job's state, each in one transaction.
 *
 * <p>Only a repository's oldest few jobs have a scheduler task; the end of one hands the next to the back of the
 * scheduler's queue. So repositories take turns, and a slow one holds only some of the workers.
 */
@Component
public record JobQueue(
        Database database,
        JobTable table,
        JobEndings endings,
        ScheduledTasks tasks,
        ChangeSignals signals,
        JobMetrics metrics,
        JobSettings settings,
        Clock clock) {
    private static final String CLAIMED = "id = ? and run = ? and status = 'running'";

    /** Stores a job for the workers. False if its idempotency key is taken. */
    public boolean enqueue(String id, JobRequest request, JobSubmitter submitter) {
        return database.transaction(() -> {
            lock(request);
            requireRoom();
            boolean inserted = newRow(id, request, submitter)
                    .set("status", "queued")
                    .set("phase", "queued")
                    .insert(database.writes());
            dispatch(request, WorkerLane.QUICK);
            return inserted;
        });
    }

    /** Stores a job whose result is known already. False if its idempotency key is taken. */
    public boolean record(String id, JobRequest request, JobSubmitter submitter, RunOutcome.Succeeded outcome) {
        return database.transaction(() -> {
            lock(request);
            JobColumns row = newRow(id, request, submitter).set("started_at", clock.millis());
            endings.describe(request, outcome, row);
            boolean inserted = row.insert(database.writes());
            if (inserted) {
                ended(id, request, outcome);
            }
            return inserted;
        });
    }

    /** Empty if the job has ended. A job that is running already has lost its worker, which costs it a retry. */
    public Optional<JobClaim> start(String id, WorkerLane lane) {
        Optional<JobClaim> claim = database.row(
                (row, index) -> JobRows.nextClaim(row, lane),
                "select * from job where id = ? and finished_at is null",
                id);
        // If the row changed in between, it is read again. Watchers hear of the start with the first progress.
        return claim.isEmpty() || take(claim.get()) ? claim : start(id, lane);
    }

    private boolean take(JobClaim claim) {
        Instant started = Objects.requireNonNullElseGet(claim.job().startedAt(), clock::instant);
        return new JobColumns()
                .set("status", "running")
                .set("phase", "fetch")
                .set("run", claim.run())
                .set("retries", claim.retries())
                .set("started_at", started.toEpochMilli())
                .update(
                        database.repeatableWrites(),
                        "id = ? and run = ? and finished_at is null",
                        claim.job().id(),
                        claim.run() - 1);
    }

    public boolean holds(JobClaim claim) {
        return database.value(
                        Integer.class,
                        "select 1 from job where " + CLAIMED,
                        claim.job().id(),
                        claim.run())
                .isPresent();
    }

    /** Shows a running job's progress to those who watch it. Call it in a transaction. */
    public void report(JobClaim claim, JobColumns progress) {
        progress.update(database.writes(), CLAIMED, claim.job().id(), claim.run());
        signals.publish(claim.job().id());
    }

    /** Ends a run, unless its claim has lapsed. Call it in a transaction. */
    public boolean settle(JobClaim claim, RunOutcome outcome, JobColumns row) {
        String id = claim.job().id();
        JobRequest request = claim.job().request();
        lock(request);
        if (outcome instanceof RunOutcome.Requeued again) {
            row.set("status", "queued")
                    .set("phase", "queued")
                    .set("lane", again.lane().id())
                    .set("dispatched", again.lane() == claim.lane())
                    .set("retries", claim.retries() + (again.isRetry() ? 1 : 0));
            ResolvedRevision revision = again.revision();
            row.set("full_ref", revision == null ? null : revision.ref())
                    .set("superseded", revision != null && revision.behind());
            if (revision != null) {
                row.set("commit_id", revision.commit()).set("resolved_at", revision.resolvedAt());
            }
        } else {
            endings.describe(request, outcome, row);
        }
        if (!row.update(database.writes(), CLAIMED, id, claim.run())) {
            return false;
        }
        if (outcome instanceof RunOutcome.Succeeded success && success.result().refreshed()) {
            // Results of other commits, targets and options may hold the builds that it has just replaced.
            database.update(
                    "update job set result_key = null where repo_key = ? and result_key is not null and id <> ?",
                    request.repoUrl().key(),
                    id);
        }
        if (outcome instanceof RunOutcome.Requeued again) {
            dispatch(request, again.lane());
            signals.publish(id);
        } else {
            ended(id, request, outcome);
        }
        dispatch(request, claim.lane());
        return true;
    }

    /** Its worker, if it has one, is told by the signal. A task that is left over finds nothing to start. */
    public void cancel(Job job) {
        database.atomically(() -> {
            lock(job.request());
            RunOutcome outcome = new RunOutcome.Cancelled();
            JobColumns row = new JobColumns();
            endings.describe(job.request(), outcome, row);
            if (row.update(database.writes(), "id = ? and finished_at is null", job.id())) {
                ended(job.id(), job.request(), outcome);
                dispatch(job.request(), WorkerLane.QUICK);
                dispatch(job.request(), WorkerLane.BUILD);
            }
        });
    }

    private void ended(String id, JobRequest request, RunOutcome outcome) {
        signals.publish(id);
        if (request.callbackUrl() != null) {
            tasks.schedule(WorkerLane.CALLBACK, id);
        }
        database.afterCommit(() -> metrics.ended(outcome));
    }

    private void dispatch(JobRequest request, WorkerLane lane) {
        List<String> due = database.texts(
                """
                select id from (
                    select id, dispatched from job where repo_key = ? and lane = ? and finished_at is null
                    order by dispatched desc, id limit ?) front
                where dispatched = 0""", request.repoUrl().key(), lane.id(), settings.jobs().perRepository());
        for (String id : due) {
            new JobColumns().set("dispatched", true).update(database.writes(), "id = ?", id);
            tasks.schedule(lane, id);
        }
    }

    /** Until the transaction ends, no other node changes this repository's queue or series. */
    private void lock(JobRequest request) {
        database.update("""
                        insert into repository (repo_key, used_at) values (?, ?)
                        on conflict (repo_key) do update set used_at = excluded.used_at""", request.repoUrl().key(), clock.millis());
    }

    private void requireRoom() {
        int limit = settings.limits().queuedJobs();
        if (table.queued() >= limit) {
            throw new IsletException(
                            JobCode.QUEUE_FULL,
                            "The queue is at its limit of " + limit + " jobs (islet.limits.queued-jobs).")
                    .withHint("Try again shortly.");
        }
    }

    private JobColumns newRow(String id, JobRequest request, JobSubmitter submitter) {
        return new JobColumns()
                .set("id", id)
                .set("repo_key", request.repoUrl().key())
                .set("repo_url", request.repoUrl().toString())
                .set("ref", request.ref())
                .set("target", request.target())
                .setJson("options", request.options().toJson())
                .set("base_digest", request.baseDigest())
                .set("callback_url", request.callbackUrl())
                .set("pushed_commit", request.pushedCommit())
                .set("push_of", request.pushOf())
                .set("submitted_by", submitter.name())
                .set("idempotency_key", submitter.scopedKey())
                .set("created_at", clock.millis())
                .set("lane", WorkerLane.QUICK.id());
    }
}
