package dev.islet.isolate;

import dev.islet.lockfile.DependencyGraph;
import dev.islet.source.TracedTree;
import dev.islet.workspace.Subproject;
import dev.islet.workspace.Workspace;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Derives a request's graph and installation, or takes them from an earlier commit. Most commits change neither a manifest
 * nor the lockfile. A result is reused only if every file that it was derived from is still the same.
 */
public final class ResolutionCache {
    private static final int BYTES_A_NODE = 600;

    private record Key(
            String kind,
            String workspace,
            String target,
            Optional<Subproject> subproject,
            Options options,
            Optional<Set<String>> rootTools,
            Set<String> hoisted,
            ManifestEdits edits,
            Set<String> alsoNeeded) {}

    private record Derived<T>(T value, TracedTree.Trace trace) {}

    private final IsolationRequest request;
    private final Set<String> alsoNeeded;
    private final Function<IsolationRequest, ResolvedRequest> resolver;
    private final TracedTree traced;
    private @Nullable ResolvedRequest resolution;

    /** @param alsoNeeded the folders of packages that the resolver adds although no manifest names them */
    public ResolutionCache(
            IsolationRequest request, Set<String> alsoNeeded, Function<IsolationRequest, ResolvedRequest> resolver) {
        this.resolver = resolver;
        this.request = request;
        this.alsoNeeded = new TreeSet<>(alsoNeeded);
        this.traced = new TracedTree(request.workspace().tree());
    }

    public DependencyGraph graph() {
        return derive("graph", ResolvedRequest::graph, graph -> graph.nodes().size());
    }

    /**
     * @param kind names the derivation, which must follow from the request alone
     * @param nodes the size of a result, as a number of locked packages
     */
    public <T> T derive(String kind, Function<ResolvedRequest, T> derivation, ToIntFunction<T> nodes) {
        Workspace workspace = request.workspace();
        Key key = workspace
                .fingerprint()
                .map(fingerprint -> new Key(
                        kind,
                        fingerprint,
                        request.target().dir(),
                        request.subproject(),
                        request.options(),
                        request.scope().rootTools(),
                        request.scope().hoisted(),
                        request.edits(),
                        alsoNeeded))
                .orElse(null);
        return workspace
                .documents()
                .cache()
                .<Derived<T>>get(
                        key,
                        () -> new Derived<>(derivation.apply(resolution()), traced.trace()),
                        derived -> BYTES_A_NODE * nodes.applyAsInt(derived.value()),
                        derived -> derived.trace().holdsFor(workspace.tree()))
                .value();
    }

    private ResolvedRequest resolution() {
        if (resolution == null) {
            resolution = resolver.apply(request.readThrough(traced));
        }
        return resolution;
    }
}
