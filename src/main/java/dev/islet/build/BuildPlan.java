package dev.islet.build;

import dev.islet.app.task.BuildTask;
import dev.islet.build.install.InstallInputs;
import java.util.List;

/**
 * The tasks that build a target, in order, and the files that they run in.
 *
 * @param installation the target's own {@code workspace} layout, at its place in the repository
 * @param hasAllRootTools whether none of the root's dependencies was left out as unused
 */
record BuildPlan(InstallInputs installation, List<Step> steps, boolean hasAllRootTools) {
    /** @param inputs the hash of all that the task may read: its package's own {@code workspace} layout */
    record Step(BuildTask task, String inputs) {}
}
