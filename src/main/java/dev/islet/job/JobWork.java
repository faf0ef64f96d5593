package dev.islet.job;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.islet.git.Mirrors;
import dev.islet.git.RepoUrl;
import dev.islet.git.Snapshot;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** What a job does: from its ref to a commit, and from the commit to a result. */
@Component
final class JobWork {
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
    private final Results results;
    private final JobIds ids;

    JobWork(Mirrors mirrors, Results results, JobIds ids) {
        this.mirrors = mirrors;
        this.results = results;
        this.ids = ids;
    }

    void remember(String jobId, RepoUrl url) {
        arrivals.put(jobId, new Arrival(url, System.nanoTime()));
    }

    void forget(String jobId) {
        arrivals.invalidate(jobId);
    }

    /** The outcome of a request for a commit id that was built before, which needs no worker and no git host. */
    Optional<Outcome.Succeeded> shortcut(JobRequest request) {
        String ref = request.ref();
        if (request.pushedCommit() != null || ref == null || !Mirrors.isCommitId(ref)) {
            return Optional.empty();
        }
        String commit = ref.toLowerCase(Locale.ROOT);
        Revision revision = new Revision(commit, commit, ids.micros(), false);
        return results.known(request, commit).map(result -> new Outcome.Succeeded(revision, result));
    }

    Outcome.Succeeded perform(Run run) {
        Job job = run.claim().job();
        JobRequest request = job.request();
        Arrival arrival = arrivals.getIfPresent(job.id());
        RepoUrl url = arrival == null ? request.repoUrl() : arrival.url();
        long freshSince = arrival == null || run.claim().retries() > 0 ? System.nanoTime() : arrival.nanos();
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
            Revision revision = pushed != null
                    ? new Revision(snapshot.commit(), requireNonNull(request.ref()), askedAt, behind)
                    : new Revision(snapshot.commit(), snapshot.ref(), JobIds.micros(snapshot.resolvedAt()), false);
            return isolate(snapshot, revision, run);
        }
    }

    private Outcome.Succeeded isolate(Snapshot snapshot, Revision revision, Run run) {
        run.resolved(revision);
        run.log("Commit " + revision.commit());
        run.phase("plan");
        Result result = results.of(snapshot, run);
        result.warnings().forEach(warning -> run.log("Warning", warning));
        return new Outcome.Succeeded(revision, result);
    }
}
