package dev.islet.job.run;

import dev.islet.job.queue.JobTable;
import java.util.Map;
import java.util.Optional;

/**
 * The commit that a job works on.
 *
 * @param ref a full ref name, or a commit id
 * @param resolvedAt when the ref was looked up, in microseconds
 * @param behind the ref had moved on from this commit by then
 */
public record ResolvedRevision(String commit, String ref, long resolvedAt, boolean behind) {
    public Map<String, String> placeholders() {
        return Map.of("commit", commit, "ref", ref.replaceFirst("^refs/(heads|tags)/", ""));
    }

    /** @param newest the newest success of the job's series */
    public boolean isSupersededBy(Optional<JobTable.Newest> newest) {
        return behind
                || newest.filter(job -> !commit.equals(job.commit()) && job.resolvedAt() > resolvedAt)
                        .isPresent();
    }
}
