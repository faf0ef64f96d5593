package dev.islet.app.task;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a build runs and needs. Folders are from the workspace root.
 *
 * @param alsoNeeded for a package, the others whose tasks come before its own although no manifest says so
 * @param rootTools the root's dependencies that it uses
 * @param hoisted what it uses of other packages' dependencies
 * @param words for a package, the words of its tasks, which may name files
 */
public record PlannedTasks(
        List<BuildTask> tasks,
        Map<String, Set<String>> alsoNeeded,
        Set<String> rootTools,
        Set<String> hoisted,
        Map<String, Set<String>> words) {}
