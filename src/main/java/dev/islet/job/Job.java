package dev.islet.job;

import dev.islet.job.result.StoredArtifact;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A job as it stood when it was read.
 *
 * @param fullRef what the request's ref turned out to be: a full ref name or a commit id
 * @param timings milliseconds by phase, in order
 * @param superseded a newer commit had taken this one's place on the ref
 * @param fault where the cause of the error lies
 */
public record Job(
        String id,
        JobStatus status,
        String phase,
        JobRequest request,
        String submittedBy,
        @Nullable String commit,
        @Nullable String fullRef,
        Instant createdAt,
        @Nullable Instant startedAt,
        @Nullable Instant finishedAt,
        Map<String, Long> timings,
        @Nullable StoredArtifact artifact,
        boolean unchanged,
        boolean superseded,
        List<Problem> warnings,
        @Nullable Problem error,
        @Nullable Fault fault,
        @Nullable Callback callback) {

    /** How the delivery to {@code callbackUrl} stands: {@code pending}, {@code delivered} or {@code failed}. */
    public record Callback(
            String status, int attempts, @Nullable String lastError) {}

    public IsletException expired() {
        return new IsletException(JobCode.ARTIFACT_EXPIRED, "The artifact of job " + id + " is no longer kept.")
                .withHint("Submit the job again with the ref " + commit + ".");
    }

    public StoredArtifact requireArtifact() {
        if (artifact == null) {
            throw new IsletException(
                            JobCode.NO_ARTIFACT, "Job " + id + " has no artifact: its status is " + status.id() + ".")
                    .withHint(
                            status.isFinal()
                                    ? "Read the job's error and log, then submit it again."
                                    : "Wait for it: GET /v1/jobs/" + id + " with the header \"Prefer: wait=60\".");
        }
        return artifact;
    }
}
