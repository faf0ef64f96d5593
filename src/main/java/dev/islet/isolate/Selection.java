package dev.islet.isolate;

import dev.islet.app.task.BuildInputs;
import dev.islet.document.Json;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.workspace.Project;
import dev.islet.workspace.Subproject;
import dev.islet.workspace.Workspace;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A target with everything that it needs, worked out from the manifests and the lockfile alone. Not thread-safe. */
public final class Selection {
    private final IsolationRequest request;
    private final ResolutionCache resolution;
    private final DependencyGraph graph;
    private final boolean rootIsOnlyAFrame;
    private final BuildInputs buildInputs;

    public Selection(
            IsolationRequest request, ResolutionCache resolution, boolean rootIsOnlyAFrame, BuildInputs buildInputs) {
        this.request = request;
        this.resolution = resolution;
        this.graph = resolution.graph();
        this.rootIsOnlyAFrame = rootIsOnlyAFrame;
        this.buildInputs = buildInputs;
    }

    public Workspace workspace() {
        return request.workspace();
    }

    public Project target() {
        return request.target();
    }

    /** The application that is meant, where it has no manifest of its own. The target is then the workspace's root. */
    public Optional<Subproject> subproject() {
        return request.subproject();
    }

    /** The application's own folder, from the workspace root. */
    public String dir() {
        return request.dir();
    }

    /** The request's options over those of isolate.config.json. */
    public Options options() {
        return request.options();
    }

    /** The workspace packages that ship: each after those it depends on, as far as cycles allow, and the target last. */
    public List<Project> packages() {
        Map<String, Project> ordered = new LinkedHashMap<>();
        Set<String> entered = new HashSet<>(Set.of(target().dir()));
        Deque<Project> path = new ArrayDeque<>();
        List<Project> starts = new ArrayList<>(dependenciesOf(target()));
        graph.nodes().stream().filter(this::isShippedPackage).forEach(node -> starts.add(node.requireProject()));
        for (Project start : starts) {
            Stream.of(start).filter(project -> entered.add(project.dir())).forEach(path::push);
            while (!path.isEmpty()) {
                dependenciesOf(path.getFirst()).stream()
                        .filter(next -> entered.add(next.dir()))
                        .findFirst()
                        .ifPresentOrElse(
                                path::push, () -> ordered.put(path.getFirst().dir(), path.pop()));
            }
        }
        ordered.put(target().dir(), target());
        return List.copyOf(ordered.values());
    }

    /** The shipped packages that one depends on directly. */
    public List<Project> dependenciesOf(Project project) {
        LockedPackage own = LockedPackage.of(project, Json.object());
        Stream<LockedPackage> nodes = graph.nodes().contains(own)
                ? Stream.of(own)
                : graph.nodes().stream()
                        .filter(node ->
                                node.project() != null && node.location().equals(project.dir()));
        return nodes.flatMap(node -> graph.edges(node).stream())
                .map(LockedDependency::to)
                .filter(this::isShippedPackage)
                .map(LockedPackage::requireProject)
                .toList();
    }

    /** A linked folder is no workspace package. */
    private boolean isShippedPackage(LockedPackage node) {
        return node.project() != null
                && workspace().at(node.location()).isPresent()
                && (!node.location().isEmpty() || !rootIsOnlyAFrame);
    }

    /** Whether the root package is there just to hold the workspace together: it isn't the target, and nothing depends on it. */
    public boolean rootIsOnlyAFrame() {
        return rootIsOnlyAFrame;
    }

    public IsolationRequest request() {
        return request;
    }

    public DependencyGraph graph() {
        return graph;
    }

    public ResolutionCache resolution() {
        return resolution;
    }

    public BuildInputs buildInputs() {
        return buildInputs;
    }
}
