package dev.islet.job.result;

import dev.islet.problem.Problem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a commit gave.
 *
 * @param resultKey under which it can be found again; null if it must not be, or is an earlier job's result
 * @param inputsKey under which its archive can be found again; null if it is an earlier job's result
 * @param refreshed it was made past every cache, and outdates the repository's earlier results
 */
public record JobResult(
        StoredArtifact artifact,
        List<Problem> warnings,
        @Nullable String resultKey,
        @Nullable String inputsKey,
        boolean refreshed) {
    JobResult with(StoredArtifact other) {
        return new JobResult(other, warnings, resultKey, inputsKey, refreshed);
    }

    /** Only the job that made a result offers it, so that none brings it back after a refresh. */
    static JobResult reused(StoredArtifact artifact, List<Problem> warnings) {
        return new JobResult(artifact, warnings, null, null, false);
    }
}
