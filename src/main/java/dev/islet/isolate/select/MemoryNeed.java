package dev.islet.isolate.select;

import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.stream.Stream;

/** Estimates the heap that a job needs from the size of its lockfiles, which far outweigh the rest. */
public final class MemoryNeed {
    /** For each byte of a lockfile: the bytes, their text, the parsed tree, the graph and the cut-down copy. */
    private static final int BYTES_A_BYTE = 12;

    private static final String RUSH_SUBSPACES = "common/config/subspaces";

    private MemoryNeed() {}

    public static long of(Workspace workspace) {
        SourceTree tree = workspace.tree();
        List<String> names = List.of(workspace.manager().family().lockfile(), "npm-shrinkwrap.json");
        return BYTES_A_BYTE
                * folders(workspace)
                        .distinct()
                        .flatMap(folder ->
                                names.stream().flatMap(name -> tree.resolve(RepoPaths.child(folder, name)).stream()))
                        .filter(Entry::isFile)
                        .mapToLong(tree::size)
                        // A larger one is refused unread.
                        .filter(size -> size <= workspace.documents().limits().lockfileSize())
                        .sum();
    }

    private static Stream<String> folders(Workspace workspace) {
        if (workspace.isRush()) {
            return Stream.concat(
                    Stream.of(workspace.pathOf("common/config/rush")),
                    workspace.tree().list(workspace.pathOf(RUSH_SUBSPACES)).stream()
                            .map(Entry::path));
        }
        return Stream.concat(Stream.of(""), workspace.projects().stream().map(Project::dir))
                .map(workspace::pathOf);
    }
}
