package dev.islet.affected;

import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The paths that differ between two trees. A submodule is one path, so comparing fetches nothing. */
final class CommitDiff {
    /** Past this many paths, a folder that differs stands for all that is in it. */
    private static final int MOST_PATHS = 200_000;

    private final SourceTree before;
    private final SourceTree after;
    private final NavigableMap<String, String> verbs = new TreeMap<>();
    private final Deque<String> folders = new ArrayDeque<>(List.of(""));
    private int visited;

    CommitDiff(SourceTree before, SourceTree after) {
        this.before = before;
        this.after = after;
        while (!folders.isEmpty()) {
            String folder = folders.remove();
            Map<String, Entry> gone = new HashMap<>();
            before.list(folder).forEach(entry -> gone.put(entry.path(), entry));
            after.list(folder).forEach(entry -> compare(entry.path(), gone.remove(entry.path()), entry));
            gone.forEach((path, entry) -> compare(path, entry, null));
        }
    }

    private void compare(String path, @Nullable Entry old, @Nullable Entry now) {
        if (old != null && now != null && isSame(old, now)) {
            return;
        }
        boolean isDirectory = (old == null || old.kind() == Entry.Kind.DIRECTORY)
                && (now == null || now.kind() == Entry.Kind.DIRECTORY);
        if (++visited <= MOST_PATHS && isDirectory) {
            folders.add(path);
        } else {
            verbs.put(path, old == null ? "was added" : now == null ? "was deleted" : "changed");
        }
    }

    private boolean isSame(Entry old, Entry now) {
        return old.kind() == now.kind()
                && ((old.id() != null && now.id() != null)
                        ? old.equals(now)
                        : !old.isFolder() && Arrays.equals(before.read(old), after.read(now)));
    }

    Set<String> paths() {
        return verbs.keySet();
    }

    /** The paths that differ at a path, below it, or above it where a folder differs as a whole. */
    Stream<String> touching(String path) {
        return path.isEmpty()
                ? paths().stream()
                : Stream.concat(
                        RepoPaths.upwardsFrom(path).stream().filter(verbs::containsKey),
                        verbs.subMap(path + "/", path + "0").keySet().stream());
    }

    void report(String path, ChangeGraph.Node node) {
        report(touching(path), node);
    }

    /** Gives a node the first of these paths as its reasons. */
    void report(Stream<String> paths, ChangeGraph.Node node) {
        paths.limit(TargetVerdict.MOST_REASONS + 1).forEach(path -> node.differs(path + " " + verbs.get(path)));
    }
}
