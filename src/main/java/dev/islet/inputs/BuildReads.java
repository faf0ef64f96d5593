package dev.islet.inputs;

import dev.islet.problem.IsletException;
import dev.islet.source.Entry;
import dev.islet.source.Reachable;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the builds of a workspace's packages may read, by edges of every kind. Not thread-safe. */
public final class BuildReads {
    private final Workspace workspace;
    private final InputGraph graph;
    private final boolean cautious;
    private final Map<Input, Set<Edge>> edgesByInput = new HashMap<>();
    private final Map<Input, List<String>> pathsByInput = new HashMap<>();

    /** For cache keys. The sandbox notices a read that is missed, so a vague path doesn't bring in every app. */
    public BuildReads(Workspace workspace) {
        this(InputGraph.of(workspace), false);
    }

    /** @param cautious whether vague paths count too, and any root is taken for an application */
    public BuildReads(InputGraph graph, boolean cautious) {
        this.workspace = graph.workspace();
        this.graph = graph;
        this.cautious = cautious;
    }

    /**
     * The files and folders, from the repository's root, that a package's build may read at any depth. All of them exist,
     * none lies in another, and its own folder is among them. For a monorepo's root that is no application itself, it is what
     * the root's install hooks read.
     *
     * @param packageDir of a package or subproject, from the workspace root, as a task has it
     */
    public SortedSet<String> pathsReadBy(String packageDir) {
        Input start = packageDir.isEmpty() && !cautious && isOnlyAFrame()
                ? Input.Root.INSTALL_HOOKS
                : new Input.Member(packageDir);
        Set<String> paths = Reachable.<Input>from(List.of(start, Input.Root.CONFIGS), this::readBy).stream()
                .flatMap(input -> pathsByInput.getOrDefault(input, List.of()).stream())
                .collect(Collectors.toSet());
        return paths.stream()
                .filter(path -> RepoPaths.upwardsFrom(path).stream().skip(1).noneMatch(paths::contains))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private boolean isOnlyAFrame() {
        Project root = workspace.rootProject();
        if (!workspace.subprojects().isEmpty()) {
            // Its scripts are those of the subprojects.
            return workspace.tree().find(workspace.pathOf("src")).isEmpty();
        }
        return workspace.projects().size() > 1
                && root.entryPoints().isEmpty()
                && !root.scripts().containsKey("start");
    }

    private Stream<Input> readBy(Input input) {
        return edgesByInput.computeIfAbsent(input, this::examine).stream()
                .map(Edge::to)
                .filter(to -> cautious || !(to instanceof Input.AllBelow all && all.vague()));
    }

    /** Another app's broken config or closed submodule must not fail a build that merely mentions it. */
    private Set<Edge> examine(Input input) {
        try {
            pathsByInput.put(input, pathsOf(input));
            return graph.edgesOf(input, Phase.BUILD);
        } catch (IsletException e) {
            return Set.of();
        }
    }

    private List<String> pathsOf(Input input) {
        if (input instanceof Input.Member member) {
            return member.dir().isEmpty() && workspace.projects().size() == 1
                    ? List.of(workspace.root())
                    : graph.entriesAt(workspace.pathOf(member.dir()))
                            .map(Entry::path)
                            .toList();
        } else if (input instanceof Input.Path path && graph.members().isLoose(path.path())) {
            return graph.entriesOf(path).stream().map(Entry::path).toList();
        } else if (input instanceof Input.Matching matching) {
            return graph.filesOf(matching);
        }
        return input instanceof Input.AllBelow all ? List.of(all.folder()) : List.of();
    }
}
