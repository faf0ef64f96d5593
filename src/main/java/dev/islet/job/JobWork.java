package dev.islet.job;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.islet.git.Mirrors;
import dev.islet.git.RepoUrl;
import dev.islet.git.Snapshot;
import dev.islet.isolate.Option;
import dev.islet.problem.IsletException;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import org.springframework.stereotype.Component;

/** What a job does: from its ref to a commit, and from the commit to a result. */
@Component
final class JobWork {
    private static final Duration LONGEST_SHORTCUT = Duration.ofMillis(800);

    /** A look-up holds an HTTP thread, of which there are 200. */
    private static final int MOST_LOOK_UPS = 64;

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

    /** The requests by name that this node has seen succeed. */
    private final Cache<String, Boolean> repeatable =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(10_000).build();

    private final Semaphore lookUps = new Semaphore(MOST_LOOK_UPS);
    private final Mirrors mirrors;
    private final Results results;
    private final JobIds ids;

    JobWork(Mirrors mirrors, Results results, JobIds ids) {
        this.mirrors = mirrors;
        this.results = results;
        this.ids = ids;
    }

    /** @return when the job arrived, for {@link #shortcut} */
    long remember(String jobId, RepoUrl url) {
        Arrival arrival = new Arrival(url, System.nanoTime());
        arrivals.put(jobId, arrival);
        return arrival.nanos();
    }

    void forget(String jobId) {
        arrivals.invalidate(jobId);
    }

    /**
     * The outcome of a request whose commit was built before, which needs no worker. A commit id asks no git host. A name
     * is looked up here only if the client waits anyway and the same request has succeeded before.
     */
    Optional<Outcome.Succeeded> shortcut(JobRequest request, long arrivedAt, boolean clientWaits) {
        if (request.pushedCommit() != null || request.options().flag(Option.REFRESH)) {
            return Optional.empty();
        }
        String ref = request.ref();

        if (ref != null && Mirrors.isCommitId(ref)) {
            String commit = ref.toLowerCase(Locale.ROOT);
            return known(request, new Revision(commit, commit, ids.micros(), false));
        }
        if (clientWaits && repeatable.getIfPresent(repeatKey(request)) != null) {
            return lookUpBriefly(request, arrivedAt).flatMap(found -> known(request, found));
        }
        return Optional.empty();
    }

    private Optional<Outcome.Succeeded> known(JobRequest request, Revision revision) {
        return results.known(request, revision.commit()).map(result -> new Outcome.Succeeded(revision, result));
    }

    private static BooleanSupplier overdue(long arrivedAt) {
        return () -> System.nanoTime() - arrivedAt > LONGEST_SHORTCUT.toNanos();
    }

    private Optional<Revision> lookUpBriefly(JobRequest request, long arrivedAt) {
        if (!lookUps.tryAcquire()) {
            return Optional.empty();
        }
        try {
            return mirrors.head(request.repoUrl(), request.ref(), arrivedAt, overdue(arrivedAt))
                    .map(head -> new Revision(head.commit(), head.ref(), JobIds.micros(head.resolvedAt()), false));
        } catch (IsletException slowOrFailed) {
            // A worker can wait, retry and explain. Until one succeeds, no other request is held up here.
            repeatable.invalidate(repeatKey(request));
            return Optional.empty();
        } finally {
            lookUps.release();
        }
    }

    private static String repeatKey(JobRequest request) {
        return request.key(String.valueOf(request.ref()), request.target(), request.lastingOptions());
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
        repeatable.put(repeatKey(run.claim().job().request()), true);
        return new Outcome.Succeeded(revision, result);
    }
}
