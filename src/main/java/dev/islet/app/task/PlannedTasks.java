package dev.islet.app.task;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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
        Map<String, Set<String>> words) {
    /** The same tasks, in a workspace that suits another build's too. */
    public PlannedTasks needingAlso(PlannedTasks other) {
        return new PlannedTasks(
                tasks,
                union(alsoNeeded, other.alsoNeeded),
                union(rootTools, other.rootTools),
                union(hoisted, other.hoisted),
                union(words, other.words));
    }

    private static Set<String> union(Set<String> some, Set<String> more) {
        return Stream.concat(some.stream(), more.stream()).collect(Collectors.toCollection(TreeSet::new));
    }

    private static Map<String, Set<String>> union(Map<String, Set<String>> some, Map<String, Set<String>> more) {
        Map<String, Set<String>> all = new TreeMap<>(some);
        more.forEach((dir, own) -> all.merge(dir, own, PlannedTasks::union));
        return all;
    }
}
