package dev.islet.portal.drawing;

import dev.islet.report.ArtifactReport;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The packages nearest to the target as a graph without cycles, and without the edges that longer paths imply. */
final class PackageHierarchy {
    private static final int MOST_PACKAGES = 60;

    record Edge(ArtifactReport.WorkspacePackage from, ArtifactReport.WorkspacePackage to) {}

    private final Map<String, ArtifactReport.WorkspacePackage> kept = new LinkedHashMap<>();
    private final Map<String, Set<String>> below = new HashMap<>();
    private final Set<String> entered = new HashSet<>();
    private final Deque<ArtifactReport.WorkspacePackage> order = new ArrayDeque<>();
    private final List<Edge> edges = new ArrayList<>();
    private final List<Edge> cycles = new ArrayList<>();

    /** @param packages the target first */
    PackageHierarchy(List<ArtifactReport.WorkspacePackage> packages) {
        Map<String, ArtifactReport.WorkspacePackage> byPath =
                packages.stream().collect(Collectors.toMap(ArtifactReport.WorkspacePackage::path, one -> one));
        Deque<String> open = new ArrayDeque<>();
        for (ArtifactReport.WorkspacePackage start : packages) {
            open.add(start.path());
            while (!open.isEmpty() && kept.size() < MOST_PACKAGES) {
                ArtifactReport.WorkspacePackage next = byPath.get(open.remove());
                if (next != null && kept.putIfAbsent(next.path(), next) == null) {
                    open.addAll(next.dependencies());
                }
            }
        }
        kept.values().forEach(this::visit);
    }

    private void visit(ArtifactReport.WorkspacePackage from) {
        if (!entered.add(from.path())) {
            return;
        }
        List<ArtifactReport.WorkspacePackage> needs = from.dependencies().stream()
                .flatMap(path -> Stream.ofNullable(kept.get(path)))
                .toList();
        needs.forEach(this::visit);
        Set<String> reach = new HashSet<>();
        needs.forEach(to -> reach.addAll(below.getOrDefault(to.path(), Set.of())));
        for (ArtifactReport.WorkspacePackage to : needs) {
            if (!below.containsKey(to.path())) {
                cycles.add(new Edge(from, to));
            } else if (reach.add(to.path())) {
                edges.add(new Edge(from, to));
            }
        }
        below.put(from.path(), reach);
        order.addFirst(from);
    }

    /** Each before those that it depends on. */
    Collection<ArtifactReport.WorkspacePackage> order() {
        return order;
    }

    List<Edge> edges() {
        return edges;
    }

    /** The edges that lead back up. */
    List<Edge> cycles() {
        return cycles;
    }
}
