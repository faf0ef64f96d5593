package dev.islet.job;

import dev.islet.access.Caller;
import dev.islet.access.Permission;
import dev.islet.git.Mirrors;
import dev.islet.git.RepoUrl;
import dev.islet.isolate.ArtifactInventory;
import dev.islet.isolate.Options;
import dev.islet.job.callback.CallbackSender;
import dev.islet.job.log.JobLogs;
import dev.islet.job.queue.JobQueue;
import dev.islet.job.queue.JobTable;
import dev.islet.job.result.StoredArtifact;
import dev.islet.job.result.StoredInventories;
import dev.islet.job.run.FailureExplainer;
import dev.islet.job.run.JobWork;
import dev.islet.job.run.RunOutcome;
import dev.islet.problem.IsletException;
import dev.islet.registry.image.ImageRegistries;
import dev.islet.store.Blob;
import dev.islet.store.BlobStore;
import dev.islet.store.StoreCode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.stereotype.Service;
import tools.jackson.databind.JsonNode;

/** What the API, the portal and the hooks do with jobs. A job outside the caller's repositories doesn't exist for it. */
@Service
@EnableConfigurationProperties(JobSettings.class)
public record JobService(
        JobQueue queue,
        JobTable table,
        JobWork work,
        JobLogs logs,
        JobIds ids,
        CallbackSender callbacks,
        Mirrors mirrors,
        BlobStore blobs,
        ImageRegistries images) {
    /** Stores the job before it returns. The submitter's right to the repository must have been checked. */
    public Job submit(JobRequest request, JobSubmitter submitter) {
        check(request.repoUrl(), request.ref(), request.options(), request.callbackUrl());
        return earlier(request, submitter).orElseGet(() -> {
            String id = ids.next();
            return store(id, request, submitter)
                    ? table.find(id).orElseThrow()
                    : earlier(request, submitter).orElseThrow();
        });
    }

    /** Refuses a repository, ref, base, push or callback that is malformed, or that the operator doesn't allow. */
    public void check(RepoUrl repository, @Nullable String ref, Options options, @Nullable String callbackUrl) {
        mirrors.check(repository, ref);
        images.check(options, repository.place());
        if (callbackUrl != null) {
            callbacks.check(callbackUrl);
        }
    }

    private boolean store(String id, JobRequest request, JobSubmitter submitter) {
        work.remember(id, request.repoUrl());
        boolean queued = false;
        try {
            try {
                Optional<RunOutcome.Succeeded> known = work.shortcut(request);
                if (known.isPresent()) {
                    return queue.record(id, request, submitter, known.get());
                }
            } catch (RuntimeException e) {
                // A worker can wait out a fault of the storage.
                if (!FailureExplainer.explain(e).is(StoreCode.STORAGE_UNAVAILABLE)) {
                    throw e;
                }
            }
            queued = queue.enqueue(id, request, submitter);
            return queued;
        } finally {
            if (!queued) {
                work.forget(id);
            }
        }
    }

    private Optional<Job> earlier(JobRequest request, JobSubmitter submitter) {
        Optional<Job> earlier = Optional.ofNullable(submitter.scopedKey()).flatMap(table::byIdempotencyKey);
        if (earlier.isPresent() && !essence(earlier.get().request()).equals(essence(request))) {
            throw new IsletException(
                            JobCode.IDEMPOTENCY_KEY_REUSED, "This Idempotency-Key was used for another request.")
                    .withHint("Send the same request again, or use a new key.");
        }
        return earlier.or(() -> storedByName(request, submitter));
    }

    /** Earlier releases scoped keys by the name alone. Under such a key, another request may be a namesake's. */
    private Optional<Job> storedByName(JobRequest request, JobSubmitter submitter) {
        return Optional.ofNullable(new JobSubmitter(submitter.name(), submitter.idempotencyKey()).scopedKey())
                .flatMap(table::byIdempotencyKey)
                .filter(job -> essence(job.request()).equals(essence(request)));
    }

    private static JsonNode essence(JobRequest request) {
        return request.toJson()
                .put("repoUrl", request.repoUrl().key())
                .put("pushed", request.pushedCommit())
                .put("pushOf", request.pushOf());
    }

    public Optional<Job> find(Caller caller, String id) {
        return table.find(id.strip())
                .filter(job -> caller.may(Permission.READ, job.request().repoUrl()));
    }

    public Job get(Caller caller, String id) {
        return find(caller, id)
                .orElseThrow(() -> new IsletException(JobCode.JOB_NOT_FOUND, "There is no job \"" + id + "\".")
                        .withHint("GET /v1/jobs lists the jobs that you may see. Old ones are removed."));
    }

    /** Cancelling twice is no fault. */
    public Job cancel(Caller caller, String id) {
        Job job = get(caller, id);
        caller.require(Permission.SUBMIT, job.request().repoUrl());
        queue.cancel(job);
        Job after = get(caller, id);
        if (after.status() != JobStatus.CANCELLED) {
            throw new IsletException(
                            JobCode.JOB_ALREADY_ENDED,
                            "Job " + id + " has " + after.status().id() + " already.")
                    .withHint("Only a queued or running job can be cancelled.");
        }
        return after;
    }

    public JobPage list(Caller caller, JobFilter filter) {
        return table.list(caller, filter);
    }

    /** The newest success of each package and ref, newest first. */
    public List<Job> latestByRef(Caller caller, int limit) {
        return table.latestByRef(caller, limit);
    }

    public List<Job> history(Job job) {
        return table.history(job);
    }

    public Optional<Job> previousArtifact(Job job) {
        return table.previousArtifact(job);
    }

    /** Whether retention has left its archive. Asking doesn't count as a use. */
    public boolean isKept(Job job) {
        return blobs.isListed(job.requireArtifact().archiveBlob());
    }

    /** The success before this one, for the same repository, ref, package and options. */
    public Optional<Job> previous(Job job) {
        return table.previous(job);
    }

    public String log(Job job) {
        return logs.after(job, 0).map(JobLogs.Piece::text).collect(Collectors.joining());
    }

    /** A job of the caller's that gave this digest. */
    public Job withDigest(Caller caller, String digest) {
        return StoredArtifact.parseDigest(digest)
                .flatMap(valid -> table.withDigest(caller, valid))
                .orElseThrow(
                        () -> new IsletException(JobCode.ARTIFACT_NOT_FOUND, "There is no artifact \"" + digest + "\".")
                                .withHint("Give a job's artifact.digest, with or without \"sha256:\"."));
    }

    /** The job's artifact, which retention then leaves alone for a while. */
    public StoredArtifact artifact(Job job) {
        StoredArtifact artifact = job.requireArtifact();
        requireAvailable(job, artifact.archiveBlob());
        return artifact;
    }

    /** For a signed URL, which its job and artifact must outlive. */
    public void keepUntil(Job job, Instant end) {
        table.keepUntil(job, end);
    }

    public InputStream open(StoredArtifact artifact, long offset) throws IOException {
        return blobs.open(artifact.archiveBlob(), offset);
    }

    public ArtifactInventory inventory(Job job) {
        Blob blob = job.requireArtifact().inventoryBlob();
        requireAvailable(job, blob);
        try (InputStream in = blobs.open(blob, 0)) {
            return StoredInventories.read(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void requireAvailable(Job job, Blob blob) {
        if (!blobs.isAvailable(blob)) {
            throw job.expired();
        }
    }
}
