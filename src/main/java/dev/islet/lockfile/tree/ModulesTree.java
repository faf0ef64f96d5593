package dev.islet.lockfile.tree;

import dev.islet.lockfile.DependencyGraph;
import dev.islet.workspace.DependencyKind;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A placed graph.
 *
 * @param graph the graph with its interchangeable nodes merged, which is the one that the slots hold
 * @param slots parents first; each workspace package has one home
 */
public record ModulesTree(DependencyGraph graph, List<ModulesSlot> slots) {
    /** The slots that the workspace packages reach without an edge of these kinds. Two copies of one package may differ. */
    public Set<ModulesSlot> reachedWithout(DependencyKind... avoided) {
        List<DependencyKind> kinds = List.of(avoided);
        Set<ModulesSlot> reached =
                slots.stream().filter(ModulesSlot::isHome).collect(Collectors.toCollection(HashSet::new));
        Deque<ModulesSlot> open = new ArrayDeque<>(reached);
        while (!open.isEmpty()) {
            ModulesSlot slot = open.pop();
            graph.edges(slot.node()).stream()
                    .filter(edge -> !kinds.contains(edge.kind()) && !edge.to().isWorkspace())
                    .forEach(edge ->
                            slot.lookUp(edge.name()).filter(reached::add).ifPresent(open::add));
        }
        return reached;
    }
}
