package dev.islet.build;

import dev.islet.app.task.BuildTask;
import dev.islet.build.install.InstallInputs;
import java.util.List;
import java.util.Set;

/**
 * The tasks that build a target, in order, and the files that they run in.
 *
 * @param installation the target's own {@code workspace} layout, at its place in the repository
 * @param hasAllRootTools whether none of the root's dependencies was left out as unused
 * @param showsRepository whether the rest of the repository lies around that layout
 */
record BuildPlan(InstallInputs installation, List<Step> steps, boolean hasAllRootTools, boolean showsRepository) {
    /**
     * @param inputs the hash of what the task is known to need: its package's own {@code workspace} layout
     * @param after the folders of the packages in that layout
     */
    record Step(BuildTask task, String inputs, Set<String> after) {}
}
