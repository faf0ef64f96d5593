package dev.islet.job.run;

/**
 * The commit that a job works on.
 *
 * @param ref a full ref name, or a commit id
 * @param resolvedAt when the ref was looked up, in microseconds
 * @param behind the ref had moved on from this commit by then
 */
public record ResolvedRevision(String commit, String ref, long resolvedAt, boolean behind) {}
