package dev.islet.job.result;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.islet.action.BuildJob;
import dev.islet.action.Command;
import dev.islet.action.sandbox.BuildHost;
import dev.islet.archive.Release;
import dev.islet.build.BuildSettings;
import dev.islet.document.JsonWriter;
import dev.islet.git.Snapshot;
import dev.islet.isolate.IsolationRequest;
import dev.islet.isolate.Option;
import dev.islet.isolate.Selection;
import dev.islet.isolate.plan.Isolator;
import dev.islet.isolate.select.MemoryNeed;
import dev.islet.job.BuildGrants;
import dev.islet.job.Job;
import dev.islet.job.JobMetrics;
import dev.islet.job.JobRequest;
import dev.islet.job.queue.JobTable;
import dev.islet.job.queue.WorkerLane;
import dev.islet.job.run.JobRun;
import dev.islet.job.run.MemoryBudget;
import dev.islet.pipeline.Pipeline;
import dev.islet.problem.Limits;
import dev.islet.source.SourceTree;
import dev.islet.store.BlobStore;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.springframework.stereotype.Component;

/** Finds a commit's result among earlier jobs, or has it made and stored. */
@Component
public final class ResultStore {
    public static final String REUSED = "This commit was isolated before, with the same target and options.";

    private static final long CANCEL_CHECK_MILLIS = 100;

    /** Serves those who waited for a result whose job has not been written as ended yet. */
    private final Cache<String, JobResult> unrecorded = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(256)
            .expireAfterWrite(Duration.ofMinutes(1))
            .build();

    /** The jobs that ran out of memory here, and so need more than their lockfiles tell. */
    private final Cache<String, Boolean> underestimated =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(1000).build();

    private final MemoryBudget memory = new MemoryBudget(Runtime.getRuntime().maxMemory());

    /** One run at a time makes a result, so that the others find it instead of repeating the work. */
    private final LoadingCache<String, Lock> turns =
            Caffeine.newBuilder().weakValues().build(key -> new ReentrantLock());

    private final Isolator isolator;
    private final BuildSettings build;
    private final BuildGrants grants;
    private final Limits limits;
    private final Pipeline pipeline;
    private final JobTable table;
    private final BlobStore blobs;
    private final JobMetrics metrics;
    private final ResultWriter writer;

    ResultStore(
            Isolator isolator,
            BuildSettings build,
            BuildGrants grants,
            Limits limits,
            Pipeline pipeline,
            JobTable table,
            BlobStore blobs,
            JobMetrics metrics,
            ResultWriter writer) {
        this.isolator = isolator;
        this.build = build;
        this.grants = grants;
        this.limits = limits;
        this.pipeline = pipeline;
        this.table = table;
        this.blobs = blobs;
        this.metrics = metrics;
        this.writer = writer;
    }

    public Optional<JobResult> known(JobRequest request, String commit) {
        if (request.options().flag(Option.REFRESH)) {
            return Optional.empty();
        }
        String key = keyOf(request, commit);
        Optional<JobResult> known = Optional.ofNullable(unrecorded.getIfPresent(key))
                .map(made -> JobResult.reused(made.artifact(), made.warnings()))
                .or(() -> table.lastWithResult(key).map(job -> JobResult.reused(job.requireArtifact(), job.warnings())))
                .filter(result -> blobs.isAvailable(result.artifact().archiveBlob())
                        && blobs.isAvailable(result.artifact().inventoryBlob()));
        known.ifPresent(result -> metrics.cache("result", true));
        return known;
    }

    /** From now on the database alone tells whether the result stands: any node may refresh it. */
    public void recorded(JobResult result) {
        if (result.resultKey() != null) {
            unrecorded.invalidate(result.resultKey());
        }
    }

    /** Empty if the job needs a build worker. */
    public Optional<JobResult> of(Snapshot snapshot, JobRun run) {
        JobRequest request = run.claim().job().request();
        String key = keyOf(request, snapshot.commit());
        // A quick worker never waits for a build.
        Lock turn = turns.get(run.claim().lane() + key);
        await(turn, run);
        try {
            Optional<JobResult> known = known(request, snapshot.commit());
            if (known.isPresent()) {
                run.log(REUSED);
                return known;
            }
            Optional<JobResult> made = makeWithinMemory(key, snapshot.tree(), run);
            made.ifPresent(result -> metrics.cache("result", false));
            made.filter(result -> result.resultKey() != null).ifPresent(result -> unrecorded.put(key, result));
            return made;
        } finally {
            turn.unlock();
        }
    }

    private static void await(Lock turn, JobRun run) {
        try {
            while (!turn.tryLock(CANCEL_CHECK_MILLIS, TimeUnit.MILLISECONDS)) {
                run.throwIfStopped();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            run.stop();
            run.throwIfStopped();
        }
    }

    /** Names a result by all that decides it: the request, the commit, this release and this node's settings. */
    private String keyOf(JobRequest request, String commit) {
        // Only a job that builds asks whether the sandbox works, and it warns if it doesn't.
        String node = Release.build()
                + JsonWriter.compact(BuildHost.describe(build, Command.Access.BUILD))
                + limits
                + grants.of(request.repoUrl());
        return request.key(commit, request.target(), request.lastingOptions(), node);
    }

    private Optional<JobResult> makeWithinMemory(String key, SourceTree tree, JobRun run) {
        Job job = run.claim().job();
        boolean needsAll = underestimated.getIfPresent(job.id()) != null;
        try (MemoryBudget.Share share = memory.share()) {
            Consumer<IsolationRequest> admission = found -> {
                run.found(found);
                share.take(
                        needsAll ? Long.MAX_VALUE : MemoryNeed.of(found.workspace()),
                        () -> run.log("Waiting for memory."),
                        run::throwIfStopped);
            };
            JobRequest request = job.request();
            run.onSlowWork(share::shrink);
            Selection selection = isolator.select(tree, request.target(), request.options(), admission);
            return pipeline.run(
                            selection,
                            new BuildJob(
                                    request.repoUrl().key(),
                                    run,
                                    run.claim().lane() == WorkerLane.BUILD,
                                    request.repoUrl().place(),
                                    grants.of(request.repoUrl()),
                                    requireNonNull(run.revision())::placeholders,
                                    List.of(),
                                    false))
                    .map(prepared -> writer.store(key, prepared, selection.options(), run));
        } catch (OutOfMemoryError e) {
            underestimated.put(job.id(), true);
            throw e;
        }
    }
}
