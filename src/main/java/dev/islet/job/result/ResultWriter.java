package dev.islet.job.result;

import static java.util.Objects.requireNonNull;

import dev.islet.archive.Release;
import dev.islet.document.ContentCache;
import dev.islet.image.BuiltImage;
import dev.islet.isolate.ArtifactInventory;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Contents;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.job.Job;
import dev.islet.job.JobMetrics;
import dev.islet.job.JobRequest;
import dev.islet.job.queue.JobTable;
import dev.islet.job.run.JobRun;
import dev.islet.pipeline.PreparedArtifact;
import dev.islet.source.RepoPaths;
import dev.islet.store.Blob;
import dev.islet.store.BlobStore;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.concurrent.ForkJoinTask;
import org.apache.commons.io.output.ProxyOutputStream;
import org.springframework.stereotype.Component;

/** Stores an artifact's archive and inventory, and publishes its image. */
@Component
final class ResultWriter {
    private final ContentCache contentCache;
    private final JobTable table;
    private final BlobStore blobs;
    private final JobMetrics metrics;
    private final ImagePublisher publisher;

    ResultWriter(
            ContentCache contentCache, JobTable table, BlobStore blobs, JobMetrics metrics, ImagePublisher publisher) {
        this.contentCache = contentCache;
        this.table = table;
        this.blobs = blobs;
        this.metrics = metrics;
        this.publisher = publisher;
    }

    /** @param key under which later jobs may find the result */
    JobResult store(String key, PreparedArtifact prepared, Options options, JobRun run) {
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
