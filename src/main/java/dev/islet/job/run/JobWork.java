package dev.islet.job.run;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.islet.git.GitCode;
import dev.islet.git.Mirrors;
import dev.islet.git.RepoUrl;
import dev.islet.git.Snapshot;
import dev.islet.job.Job;
import dev.islet.job.JobCode;
import dev.islet.job.JobIds;
import dev.islet.job.JobRequest;
import dev.islet.job.queue.JobTable;
import dev.islet.job.queue.WorkerLane;
import dev.islet.job.result.ImagePublisher;
import dev.islet.job.result.JobResult;
import dev.islet.job.result.ResultStore;
import dev.islet.problem.IsletException;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** What a job does: from its ref to a commit, and from the commit to a result. */
@Component
public final class JobWork {
    /**
     * What only the node that accepted a job knows.
     *
     * @param url with any credentials that were typed into it, which are never stored
     * @param nanos when the request came: any later look-up of its ref is fresh enough
     */
    private record Arrival(RepoUrl url, long nanos) {}

    private final Cache<String, Arrival> arrivals = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(20_000)
            .expireAfterWrite(Duration.ofDays(1))
            .build();

    private final Mirrors mirrors;
    private final ResultStore results;
    private final ImagePublisher publisher;
    private final JobTable table;
    private final JobIds ids;

    JobWork(Mirrors mirrors, ResultStore results, ImagePublisher publisher, JobTable table, JobIds ids) {
        this.mirrors = mirrors;
        this.results = results;
        this.publisher = publisher;
        this.table = table;
        this.ids = ids;
    }

    public void remember(String jobId, RepoUrl url) {
        arrivals.put(jobId, new Arrival(url, System.nanoTime()));
    }

    public void forget(String jobId) {
        arrivals.invalidate(jobId);
    }

    /** The outcome of a request for a commit id that was built before, which needs no worker and no git host. */
    public Optional<RunOutcome.Succeeded> shortcut(JobRequest request) {
        String ref = request.ref();
        if (request.pushedCommit() != null || request.pushOf() != null || ref == null || !Mirrors.isCommitId(ref)) {
            return Optional.empty();
        }
        String commit = ref.toLowerCase(Locale.ROOT);
        ResolvedRevision revision = new ResolvedRevision(commit, commit, ids.micros(), false);
        return results.known(request, commit).map(result -> new RunOutcome.Succeeded(revision, result));
    }

    RunOutcome perform(JobRun run) {
        Job job = run.claim().job();
        JobRequest request = job.request();
        if (request.pushOf() != null) {
            return pushAgain(request.pushOf(), run);
        }
        Arrival arrival = arrivals.getIfPresent(job.id());
        RepoUrl url = arrival == null ? request.repoUrl() : arrival.url();
        long freshSince = arrival == null || run.claim().retries() > 0 ? System.nanoTime() : arrival.nanos();
        ResolvedRevision handedOver = run.claim().handedOver();
        if (handedOver != null) {
            run.resolved(handedOver);
            Optional<Snapshot> kept = reopen(url, handedOver.commit(), run);
            if (kept.isPresent()) {
                try (Snapshot snapshot = kept.get()) {
                    return isolate(snapshot, handedOver, run);
                }
            }
        }
        String pushed = request.pushedCommit();
        run.log("Fetching " + Objects.requireNonNullElse(request.ref(), "HEAD") + " of " + url);
        long askedAt = ids.micros();
        // The git host is the judge of which push is the newest: events arrive late, twice and out of order.
        boolean behind =
                pushed != null && !mirrors.pointsTo(url, requireNonNull(request.ref()), pushed, run::cancelled);
        if (behind) {
            run.log("The ref has moved on since this push.");
        }
        try (Snapshot snapshot =
                mirrors.open(url, pushed != null ? pushed : request.ref(), freshSince, run::cancelled)) {
            ResolvedRevision revision = pushed != null
                    ? new ResolvedRevision(snapshot.commit(), requireNonNull(request.ref()), askedAt, behind)
                    : new ResolvedRevision(
                            snapshot.commit(), snapshot.ref(), JobIds.micros(snapshot.resolvedAt()), false);
            run.resolved(revision);
            run.log("Commit " + revision.commit());
            return isolate(snapshot, revision, run);
        }
    }

    /** It counts from the moment at which it was asked for: no job from before that undoes it, and it undoes none from after. */
    private RunOutcome pushAgain(String sourceId, JobRun run) {
        Job source = table.find(sourceId)
                .orElseThrow(
                        () -> new IsletException(JobCode.JOB_NOT_FOUND, "Job " + sourceId + " is no longer kept."));
        String commit = requireNonNull(source.commit());
        run.resolved(new ResolvedRevision(
                commit, commit, JobIds.micros(run.claim().job().createdAt()), false));
        run.log("Pushing the image of job " + sourceId + ", from commit " + commit + ".");
        JobResult result = publisher.pushStored(source, run);
        return new RunOutcome.Succeeded(requireNonNull(run.revision()), result);
    }

    /** Empty where this node's mirror lacks the commit, and the host no longer gives it out. */
    private Optional<Snapshot> reopen(RepoUrl url, String commit, JobRun run) {
        try {
            return Optional.of(mirrors.open(url, commit, run::cancelled));
        } catch (IsletException e) {
            if (!e.is(GitCode.UNKNOWN_REF)) {
                throw e;
            }
            return Optional.empty();
        }
    }

    private RunOutcome isolate(Snapshot snapshot, ResolvedRevision revision, JobRun run) {
        run.phase("plan");
        JobResult result = results.of(snapshot, run).orElse(null);
        if (result == null) {
            run.log("Waiting for a build worker.");
            return new RunOutcome.Requeued(WorkerLane.BUILD, Duration.ZERO, false, revision);
        }
        result.warnings().forEach(warning -> run.log("Warning", warning));
        return new RunOutcome.Succeeded(requireNonNull(run.revision()), result);
    }
}
