package dev.islet.action;

import dev.islet.build.Progress;
import dev.islet.isolate.Selection;
import dev.islet.net.NormalizedUrl;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Whom a run of the pipeline works for.
 *
 * @param repository names where the tree came from; jobs share caches only if theirs is the same
 * @param mayStartProcesses false on a worker that must stay free for quick jobs
 * @param place the repository as the operator's patterns see it
 * @param revision gives the values of {@code {commit}} and {@code {ref}}, as far as there are any
 * @param alongside the other targets of the same run, with which it shares its install
 * @param keepsFailed whether a failed build's checkout stays as it is, to be entered by hand
 */
public record BuildJob(
        String repository,
        Progress progress,
        boolean mayStartProcesses,
        NormalizedUrl place,
        BuildGrant grant,
        Supplier<Map<String, String>> revision,
        List<Selection> alongside,
        boolean keepsFailed) {
    /** For a folder. */
    public BuildJob(String repository, Progress progress, boolean mayStartProcesses) {
        this(
                repository,
                progress,
                mayStartProcesses,
                NormalizedUrl.of("file", "", repository),
                BuildGrant.NONE,
                Map::of,
                List.of(),
                false);
    }

    public BuildJob with(BuildGrant other) {
        return new BuildJob(repository, progress, mayStartProcesses, place, other, revision, alongside, keepsFailed);
    }
}
