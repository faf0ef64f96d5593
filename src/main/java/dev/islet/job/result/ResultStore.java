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
import dev.islet.document.ContentCache;
import dev.islet.document.Documents;
import dev.islet.document.JsonWriter;
import dev.islet.git.Snapshot;
import dev.islet.image.BuiltImage;
import dev.islet.isolate.ArtifactInventory;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Contents;
import dev.islet.isolate.IsolationRequest;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.isolate.plan.Isolator;
import dev.islet.isolate.select.TargetLookup;
import dev.islet.job.BuildGrants;
import dev.islet.job.Job;
import dev.islet.job.JobMetrics;
import dev.islet.job.JobRequest;
import dev.islet.job.queue.JobTable;
import dev.islet.job.queue.WorkerLane;
import dev.islet.job.run.JobRun;
import dev.islet.job.run.MemoryBudget;
import dev.islet.pipeline.Pipeline;
import dev.islet.pipeline.PreparedArtifact;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.store.Blob;
import dev.islet.store.BlobStore;
import dev.islet.workspace.Subproject;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongConsumer;
import org.apache.commons.io.output.ProxyOutputStream;
import org.springframework.stereotype.Component;

/** Finds a commit's result among earlier jobs, or makes and stores it. */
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
    private final ContentCache contentCache;
    private final JobTable table;
    private final BlobStore blobs;
    private final JobMetrics metrics;
    private final ImagePublisher publisher;

    ResultStore(
            Isolator isolator,
            BuildSettings build,
            BuildGrants grants,
            Limits limits,
            Pipeline pipeline,
            ContentCache contentCache,
            JobTable table,
            BlobStore blobs,
            JobMetrics metrics,
            ImagePublisher publisher) {
        this.isolator = isolator;
        this.build = build;
        this.grants = grants;
        this.limits = limits;
        this.pipeline = pipeline;
        this.contentCache = contentCache;
        this.table = table;
        this.blobs = blobs;
        this.metrics = metrics;
        this.publisher = publisher;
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
            LongConsumer admission = bytes -> share.take(
                    needsAll ? Long.MAX_VALUE : bytes, () -> run.log("Waiting for memory."), run::throwIfStopped);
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
                    .map(prepared -> store(key, prepared, selection.options(), run));
        } catch (OutOfMemoryError e) {
            underestimated.put(job.id(), true);
            throw e;
        } catch (IsletException e) {
            nameTarget(tree, run);
            throw e;
        }
    }

    /** So that a failed job is found by its package's name and folder too. */
    private void nameTarget(SourceTree tree, JobRun run) {
        try {
            JobRequest request = run.claim().job().request();
            IsolationRequest found =
                    TargetLookup.resolve(new Documents(tree, limits), request.target(), request.options());
            run.found(
                    found.application().label(),
                    found.workspace()
                            .pathOf(found.subproject()
                                    .map(Subproject::dir)
                                    .orElse(found.target().dir())));
        } catch (IsletException unknown) {
            // Then the request's own words are all that there is.
        }
    }

    private JobResult store(String key, PreparedArtifact prepared, Options options, JobRun run) {
        boolean refresh = options.flag(Option.REFRESH);
        JobRequest request = run.claim().job().request();
        // Where isolate.config.json asks for it, every job of the commit is a refresh. An image's base may move.
        boolean reusable = (!refresh || request.options().flag(Option.REFRESH))
                && prepared.image().isEmpty()
                // One commit may come under several refs.
                && !options.variables(Option.TARGET_ENV).toString().contains("{ref}")
                && prepared.isCertain();
        try (prepared) {
            run.throwIfStopped();
            run.phase("archive");
            ArtifactPlan plan = prepared.plan();
            String inputsKey = request.key(prepared.inputsHash(), Release.build());
            Optional<StoredArtifact> same = table.lastWithInputs(inputsKey)
                    .filter(job -> !refresh)
                    .map(Job::requireArtifact)
                    .filter(artifact -> blobs.isAvailable(artifact.archiveBlob()));
            metrics.cache("archive", same.isPresent());
            StoredArtifact artifact = write(prepared, same, refresh, run);
            run.log(plan.files().size() + " files, " + artifact.size() + " bytes, " + artifact.digest()
                    + (same.isPresent() ? " (the same archive as before)" : ""));
            if (plan.contents().layout().holdsAProgram()) {
                plan.start().describe().lines().forEach(run::log);
            }
            JobResult result = new JobResult(artifact, plan.warnings(), reusable ? key : null, inputsKey, refresh);
            return prepared.image()
                    .map(image -> publisher.publish(
                            image,
                            prepared.pushTo(),
                            requireNonNull(run.revision()).ref(),
                            result,
                            run))
                    .orElse(result);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The inventory is written even beside a known archive: it also tells of the rest of the monorepo. */
    private StoredArtifact write(PreparedArtifact prepared, Optional<StoredArtifact> same, boolean refresh, JobRun run)
            throws IOException {
        ArtifactPlan plan = prepared.plan();
        Contents contents = plan.contents();
        ContentCache pieces = refresh
                ? ContentCache.NONE
                : contentCache.within(run.claim().job().request().repoUrl().key() + " " + contents.target() + " "
                        + contents.layout());
        ArtifactInventory inventory = ArtifactInventory.of(plan);
        // It takes about as long as an archive whose pieces are known, which mostly waits for the disk.
        ForkJoinTask<byte[]> packed =
                ForkJoinTask.adapt(() -> StoredInventories.pack(inventory)).fork();
        BlobStore.Stored archive;
        if (same.isPresent()) {
            archive = new BlobStore.Stored(same.get().sha256(), same.get().size());
            prepared.checkPackedSize(archive.size());
        } else {
            archive = blobs.put(Blob.Kind.ARTIFACTS, out -> {
                prepared.writeArchive(stoppable(out, run), pieces);
                run.phase("store");
            });
        }
        return new StoredArtifact(
                StoredArtifact.ALGORITHM + archive.sha256(),
                archive.size(),
                plan.format(),
                contents.target(),
                RepoPaths.resolve(
                        contents.workspaceRoot(), contents.packages().get(0).sourceDir()),
                blobs.put(Blob.Kind.INVENTORIES, out -> out.write(packed.join()))
                        .sha256(),
                plan.start(),
                prepared.image().map(BuiltImage::facts).orElse(null));
    }

    /** Ends the writing of a large archive soon after a cancel. */
    private static OutputStream stoppable(OutputStream archive, JobRun run) {
        return new ProxyOutputStream(archive) {
            @Override
            protected void beforeWrite(int length) {
                run.throwIfStopped();
            }
        };
    }
}
