package dev.islet.job;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.islet.archive.Archives;
import dev.islet.archive.Release;
import dev.islet.build.Producer;
import dev.islet.build.Product;
import dev.islet.document.ContentCache;
import dev.islet.git.Snapshot;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Contents;
import dev.islet.isolate.Inventory;
import dev.islet.isolate.Isolator;
import dev.islet.isolate.Option;
import dev.islet.isolate.Selection;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.store.Blob;
import dev.islet.store.Blobs;
import dev.islet.store.Draft;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.springframework.stereotype.Component;

/** Finds a commit's result among earlier jobs, or makes and stores it. */
@Component
final class Results {
    static final String REUSED = "This commit was isolated before, with the same target and options.";

    /** Serves those who waited for a result whose job has not been written as ended yet. */
    private final Cache<String, Result> unrecorded = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(256)
            .expireAfterWrite(Duration.ofMinutes(1))
            .build();

    /** The jobs that ran out of memory here, and so need more than their lockfiles tell. */
    private final Cache<String, Boolean> underestimated =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(1000).build();

    private final MemoryBudget memory = new MemoryBudget(Runtime.getRuntime().maxMemory());
    private final Turns turns = new Turns();
    private final Isolator isolator;
    private final ResultKeys keys;
    private final Producer producer;
    private final ContentCache contentCache;
    private final JobTable table;
    private final Blobs blobs;
    private final JobMetrics metrics;

    Results(
            Isolator isolator,
            ResultKeys keys,
            Producer producer,
            ContentCache contentCache,
            JobTable table,
            Blobs blobs,
            JobMetrics metrics) {
        this.isolator = isolator;
        this.keys = keys;
        this.producer = producer;
        this.contentCache = contentCache;
        this.table = table;
        this.blobs = blobs;
        this.metrics = metrics;
    }

    Optional<Result> known(JobRequest request, String commit) {
        if (request.options().flag(Option.REFRESH)) {
            return Optional.empty();
        }
        String key = keys.of(request, commit);
        Optional<Result> known = Optional.ofNullable(unrecorded.getIfPresent(key))
                .map(made -> Result.reused(made.artifact(), made.warnings()))
                .or(() -> table.lastWithResult(key).map(job -> Result.reused(job.requireArtifact(), job.warnings())))
                .filter(result -> blobs.isAvailable(result.artifact().archiveBlob())
                        && blobs.isAvailable(result.artifact().inventoryBlob()));
        known.ifPresent(result -> metrics.cache("result", true));
        return known;
    }

    /** From now on the database alone tells whether the result stands: any node may refresh it. */
    void recorded(Result result) {
        if (result.resultKey() != null) {
            unrecorded.invalidate(result.resultKey());
        }
    }

    Result of(Snapshot snapshot, Run run) {
        JobRequest request = run.claim().job().request();
        String key = keys.of(request, snapshot.commit());
        // A quick worker never waits for a build.
        return turns.take(run.claim().lane() + key, run, () -> {
            Optional<Result> known = known(request, snapshot.commit());
            if (known.isPresent()) {
                run.log(REUSED);
                return known.get();
            }
            Result made = makeWithinMemory(key, snapshot.tree(), run);
            metrics.cache("result", false);
            if (made.resultKey() != null) {
                unrecorded.put(key, made);
            }
            return made;
        });
    }

    private Result makeWithinMemory(String key, SourceTree tree, Run run) {
        Job job = run.claim().job();
        boolean needsAll = underestimated.getIfPresent(job.id()) != null;
        try (MemoryBudget.Share share = memory.share()) {
            LongConsumer admission = bytes -> share.take(
                    needsAll ? Long.MAX_VALUE : bytes, () -> run.log("Waiting for memory."), run::throwIfStopped);
            return make(
                    key,
                    isolator.select(tree, job.request().target(), job.request().options(), admission),
                    run);
        } catch (OutOfMemoryError e) {
            underestimated.put(job.id(), true);
            throw e;
        }
    }

    private Result make(String key, Selection selection, Run run) {
        JobRequest request = run.claim().job().request();
        boolean refresh = selection.options().flag(Option.REFRESH);
        // Where isolate.config.json asks for it, every job of the commit is a refresh.
        boolean reusable = !refresh || request.options().flag(Option.REFRESH);
        run.refreshes(refresh);
        try (Product product = producer.produce(selection, request.repoUrl().key(), run)) {
            run.throwIfStopped();
            run.phase("archive");
            ArtifactPlan plan = product.plan();
            String inputsKey = request.key(Archives.inputsHash(plan.files(), plan.format()), Release.build());
            Optional<Artifact> same = table.lastWithInputs(inputsKey)
                    .filter(job -> !refresh)
                    .map(Job::requireArtifact)
                    .filter(artifact -> blobs.isAvailable(artifact.archiveBlob()));
            metrics.cache("archive", same.isPresent());
            Artifact artifact = store(product, same, run);
            run.log(plan.files().size() + " files, " + artifact.size() + " bytes, " + artifact.digest()
                    + (same.isPresent() ? " (the same archive as before)" : ""));
            return new Result(artifact, plan.warnings(), reusable ? key : null, inputsKey, refresh);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The inventory is written even beside a known archive: it also tells of the rest of the monorepo. */
    private Artifact store(Product product, Optional<Artifact> same, Run run) throws IOException {
        ArtifactPlan plan = product.plan();
        Contents contents = plan.contents();
        ContentCache pieces = run.refreshes()
                ? ContentCache.NONE
                : contentCache.within(run.claim().job().request().repoUrl().key() + " " + contents.target() + " "
                        + contents.layout());
        try (Draft inventory = blobs.draft(Blob.Kind.INVENTORIES, out -> Inventories.write(Inventory.of(plan), out))) {
            if (same.isPresent()) {
                product.checkPackedSize(same.get().size());
                blobs.store(List.of(inventory));
                return describe(plan, same.get().sha256(), same.get().size(), inventory);
            }
            try (Draft archive = blobs.draft(
                    Blob.Kind.ARTIFACTS,
                    out -> Archives.write(plan.files(), plan.format(), new Stoppable(out, run), pieces))) {
                product.checkPackedSize(archive.size());
                run.phase("store");
                blobs.store(List.of(archive, inventory));
                return describe(plan, archive.blob().sha256(), archive.size(), inventory);
            }
        }
    }

    private static Artifact describe(ArtifactPlan plan, String sha256, long size, Draft inventory) {
        Contents contents = plan.contents();
        String dir = RepoPaths.resolve(
                contents.workspaceRoot(), contents.packages().get(0).sourceDir());
        return new Artifact(
                Artifact.ALGORITHM + sha256,
                size,
                plan.format(),
                contents.target(),
                dir,
                inventory.blob().sha256());
    }

    /** Ends the writing of a large archive soon after a cancel. */
    private static final class Stoppable extends FilterOutputStream {
        private final Run run;

        Stoppable(OutputStream out, Run run) {
            super(out);
            this.run = run;
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            run.throwIfStopped();
            out.write(bytes, offset, length);
        }
    }
}
