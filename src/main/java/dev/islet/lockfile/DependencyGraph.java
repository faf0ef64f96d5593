package dev.islet.lockfile;

import dev.islet.source.Reachable;
import dev.islet.workspace.DependencyKind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** A resolved graph in which every edge leads to a node of the graph. A node has one edge a name, sorted by name. */
public record DependencyGraph(LockedPackage root, Map<LockedPackage, List<LockedDependency>> edgesByNode) {
    /** Nearest to the root first. */
    public Set<LockedPackage> nodes() {
        return edgesByNode.keySet();
    }

    public List<LockedDependency> edges(LockedPackage node) {
        return edgesByNode.getOrDefault(node, List.of());
    }

    public Optional<LockedDependency> edge(LockedPackage node, String name) {
        return edges(node).stream().filter(edge -> edge.name().equals(name)).findFirst();
    }

    public List<LockedPackage> workspaceNodes() {
        return nodes().stream().filter(LockedPackage::isWorkspace).toList();
    }

    /** What the workspace packages reach without an edge of these kinds. */
    public Set<LockedPackage> reachedWithout(DependencyKind... avoided) {
        List<DependencyKind> kinds = List.of(avoided);
        return Reachable.from(
                workspaceNodes(),
                node -> edges(node).stream()
                        .filter(edge -> !kinds.contains(edge.kind()))
                        .map(LockedDependency::to));
    }

    /**
     * Numbers the nodes so that two share a number when they have the same label and their edges lead to nodes that
     * share numbers too. One such node can stand in for the other.
     */
    public Map<LockedPackage, Integer> interchangeable(Function<LockedPackage, String> label) {
        Map<LockedPackage, Integer> numbers = number(label::apply);
        while (true) {
            Map<LockedPackage, Integer> coarser = numbers;
            numbers = number(node -> {
                List<Object> signature = new ArrayList<>(List.of(coarser.getOrDefault(node, 0)));
                edges(node).forEach(edge -> Collections.addAll(signature, edge.name(), coarser.get(edge.to())));
                return signature;
            });
            if (numbers.equals(coarser)) {
                return numbers;
            }
        }
    }

    private Map<LockedPackage, Integer> number(Function<LockedPackage, Object> signature) {
        Map<Object, Integer> seen = new HashMap<>();
        Map<LockedPackage, Integer> numbers = new HashMap<>();
        nodes().forEach(node -> numbers.put(node, seen.computeIfAbsent(signature.apply(node), key -> seen.size())));
        return numbers;
    }

    /** The graph that these nodes reach, given a way to find each node's edges. */
    public static DependencyGraph reachedFrom(
            List<LockedPackage> starts, Function<LockedPackage, List<LockedDependency>> edgesOf) {
        Map<LockedPackage, List<LockedDependency>> edgesByNode = new LinkedHashMap<>();
        Reachable.from(starts, (LockedPackage node) -> {
            List<LockedDependency> edges = edgesOf.apply(node).stream()
                    .sorted(Comparator.comparing(LockedDependency::name))
                    .toList();
            edgesByNode.put(node, edges);
            return edges.stream().map(LockedDependency::to);
        });
        return new DependencyGraph(starts.get(0), edgesByNode);
    }
}
