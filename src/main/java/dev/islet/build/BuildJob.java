package dev.islet.build;

/**
 * Whom a run of the pipeline works for.
 *
 * @param repository names where the tree came from; jobs share caches only if theirs is the same
 * @param mayStartProcesses false on a worker that must stay free for quick jobs
 */
public record BuildJob(String repository, Progress progress, boolean mayStartProcesses) {}
