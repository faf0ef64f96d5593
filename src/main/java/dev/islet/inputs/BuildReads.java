package dev.islet.inputs;

import dev.islet.workspace.Workspace;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;

/** What the builds of a workspace's packages may read. Not thread-safe. */
public final class BuildReads {
    private final Workspace workspace;

    public BuildReads(Workspace workspace) {
        this.workspace = workspace;
    }

    /**
     * The files and folders, from the repository's root, that a package's build may read at any depth. Its own folder is among them.
     *
     * @param packageDir of a package or subproject, from the workspace root, as a task has it
     */
    public SortedSet<String> pathsReadBy(String packageDir) {
        SortedSet<String> paths = new TreeSet<>();
        Deque<String> open = new ArrayDeque<>(List.of(packageDir));
        while (!open.isEmpty()) {
            String dir = open.remove();
            if (paths.add(workspace.pathOf(dir))) {
                workspace.at(dir).stream()
                        .flatMap(project -> workspace.declaredDependenciesOf(project).stream())
                        .forEach(other -> open.add(other.dir()));
            }
        }
        return paths;
    }
}
