package dev.islet.lockfile;

import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Compares the graph that was meant to ship with the one read back from the files that were written. */
public final class EdgeCheck {
    private record Pair(LockedPackage meant, LockedPackage written) {}

    private EdgeCheck() {}

    public static void require(DependencyGraph meant, ArtifactPlaces places, Workspace artifact, Lockfile written) {
        Deque<Pair> open = new ArrayDeque<>();
        for (LockedPackage node : meant.workspaceNodes()) {
            Project project = artifact.read(places.of(node.location()))
                    .orElseThrow(() -> mismatch(node.label() + " has no manifest"));
            open.add(new Pair(node, written.nodeOf(project)));
        }
        Set<Pair> seen = new HashSet<>(open);
        while (!open.isEmpty()) {
            Pair pair = open.pop();
            Map<String, LockedDependency> actual = new HashMap<>();
            written.edges(pair.written()).forEach(edge -> actual.putIfAbsent(edge.name(), edge));
            for (LockedDependency edge : meant.edges(pair.meant())) {
                LockedDependency found = actual.remove(edge.name());
                if (found == null || !isSame(edge.to(), found.to(), places)) {
                    throw mismatch(pair.meant().label() + " needs " + edge.to().label() + " as " + edge.name()
                            + ", but would get "
                            + (found == null
                                    ? "nothing"
                                    : found.to().label() + " (" + found.to().key() + ")"));
                }
                Pair next = new Pair(edge.to(), found.to());
                if (edge.to().origin() != PackageOrigin.LINK && seen.add(next)) {
                    open.add(next);
                }
            }
            // In a hoisted tree, an unmet peer or optional dependency may come to see a package that ships for another.
            actual.values().stream()
                    .filter(edge -> !edge.kind().isPeer() && !edge.kind().isOptional())
                    .findAny()
                    .ifPresent(extra -> {
                        throw mismatch(pair.meant().label() + " would gain "
                                + extra.to().label());
                    });
        }
    }

    private static boolean isSame(LockedPackage meant, LockedPackage written, ArtifactPlaces places) {
        return meant.origin().isLocal()
                ? written.origin().isLocal() && places.of(meant.location()).equals(written.location())
                : meant.identity().equals(written.identity());
    }

    public static IsletException mismatch(String detail) {
        return new IsletException(
                        CoreCode.INTERNAL_ERROR, "The pruned lockfile failed Islet's own check: " + detail + ".")
                .withHint("This is a fault in Islet; please report it. The workspace layout may work meanwhile.");
    }
}
