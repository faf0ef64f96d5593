package dev.islet.job.queue;

import dev.islet.document.JsonWriter;
import dev.islet.job.JobJson;
import dev.islet.job.JobRequest;
import dev.islet.job.JobStatus;
import dev.islet.job.callback.CallbackSender;
import dev.islet.job.result.JobResult;
import dev.islet.job.result.StoredArtifact;
import dev.islet.job.run.ResolvedRevision;
import dev.islet.job.run.RunOutcome;
import dev.islet.store.BlobStore;
import java.time.Clock;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** What the end of a job writes into its row. Call it in the transaction that holds the repository's lock. */
@Component
record JobEndings(JobTable table, BlobStore blobs, Clock clock) {
    void describe(JobRequest request, RunOutcome outcome, JobColumns row) {
        row.set("phase", "done").set("finished_at", clock.millis());
        if (request.callbackUrl() != null) {
            row.set("callback_status", CallbackSender.PENDING);
        }
        if (outcome instanceof RunOutcome.Succeeded success) {
            succeeded(request, success.revision(), success.result(), row);
        } else if (outcome instanceof RunOutcome.Failed failure) {
            row.set("status", JobStatus.FAILED.id())
                    .setJson("error", JobJson.of(failure.cause().problem()))
                    .set("fault", failure.cause().fault().name());
            if (failure.revision() != null) {
                row.set("commit_id", failure.revision().commit())
                        .set("full_ref", failure.revision().ref());
            }
            if (failure.made() != null) {
                describe(failure.made(), row);
            }
        } else {
            row.set("status", JobStatus.CANCELLED.id());
        }
    }

    private void succeeded(JobRequest request, ResolvedRevision revision, JobResult result, JobColumns row) {
        StoredArtifact artifact = result.artifact();

        String series = request.seriesKey(revision.ref(), artifact);
        Optional<JobTable.Newest> newest = table.newestOf(series);
        String base = request.baseDigest() != null
                ? request.baseDigest()
                : newest.map(JobTable.Newest::digest).orElse("");

        row.set("status", JobStatus.SUCCEEDED.id())
                .set("commit_id", revision.commit())
                .set("full_ref", revision.ref())
                .set("resolved_at", revision.resolvedAt())
                .set("series_key", series)
                .set("result_key", result.resultKey())
                .set("unchanged", base.equals(artifact.digest()))
                .set("superseded", revision.isSupersededBy(newest));
        describe(result, row);
    }

    private void describe(JobResult result, JobColumns row) {
        StoredArtifact artifact = result.artifact();
        blobs.retain(artifact.archiveBlob());
        blobs.retain(artifact.inventoryBlob());
        row.set("inputs_key", result.inputsKey())
                .set("digest", artifact.digest())
                .set("size", artifact.size())
                .set("format", artifact.format().name())
                .set("package_name", artifact.packageName().replace('\0', '\uFFFD'))
                .set("package_dir", artifact.packageDir())
                .set("inventory", artifact.inventory())
                .set(
                        "app_start",
                        artifact.start() == null
                                ? null
                                : JsonWriter.compact(artifact.start().toJson()))
                .set(
                        "image",
                        artifact.image() == null
                                ? null
                                : JsonWriter.compact(artifact.image().toJson()))
                .setJson("warnings", JobJson.problems(result.warnings()));
    }
}
