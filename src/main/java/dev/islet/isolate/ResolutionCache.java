package dev.islet.isolate;

import dev.islet.isolate.manifest.InstallFiles;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.ReleaseLookup;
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
final class ResolutionCache {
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
    private final TracedTree traced;
    private @Nullable ResolvedRequest resolution;

    ResolutionCache(IsolationRequest request, Set<String> alsoNeeded) {
        this.request = request;
        this.alsoNeeded = new TreeSet<>(alsoNeeded);
        this.traced = new TracedTree(request.workspace().tree());
    }

    DependencyGraph graph() {
        return derive("graph", ResolvedRequest::graph, graph -> graph.nodes().size());
    }

    InstallFiles installation(ReleaseLookup registry) {
        return derive(
                "installation",
                resolved -> InstallFiles.of(resolved, registry),
                installation -> 2 * installation.contents().dependencies().size());
    }

    private <T> T derive(String kind, Function<ResolvedRequest, T> derivation, ToIntFunction<T> nodes) {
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
            resolution = new ResolvedRequest(request.readThrough(traced), alsoNeeded);
        }
        return resolution;
    }
}
