package dev.islet.action;

import dev.islet.build.Progress;
import dev.islet.net.NormalizedUrl;

/**
 * Whom a run of the pipeline works for.
 *
 * @param repository names where the tree came from; jobs share caches only if theirs is the same
 * @param mayStartProcesses false on a worker that must stay free for quick jobs
 * @param place the repository as the operator's patterns see it
 */
public record BuildJob(String repository, Progress progress, boolean mayStartProcesses, NormalizedUrl place) {
    /** For a folder. */
    public BuildJob(String repository, Progress progress, boolean mayStartProcesses) {
        this(repository, progress, mayStartProcesses, NormalizedUrl.of("file", "", repository));
    }
}
