package dev.islet.task;

import dev.islet.app.task.BuildTask;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The tasks that build a target, in order, and the files that they run in.
 *
 * @param installation the target's own {@code workspace} layout, at its place in the repository
 * @param hasAllRootTools whether none of the root's dependencies was left out as unused
 * @param advisesOnGit whether a task's question to git is worth a word to the user
 */
record BuildGraph(
        InstallInputs installation,
        ActionSources sources,
        List<Step> steps,
        boolean hasAllRootTools,
        boolean advisesOnGit) {
    /**
     * @param reads the files and folders that the task is known to need, the install's among them, from the repository's root
     * @param variables all that it gets of the job's
     */
    record Step(BuildTask task, Set<String> reads, Map<String, String> variables, Map<String, String> secrets) {}
}
