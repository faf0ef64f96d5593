package dev.islet.lockfile.tree;

import dev.islet.lockfile.DependencyGraph;
import dev.islet.source.Reachable;
import dev.islet.workspace.DependencyKind;
import java.util.List;
import java.util.Set;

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
        List<ModulesSlot> homes = slots.stream().filter(ModulesSlot::isHome).toList();
        return Reachable.from(
                homes,
                slot -> graph.edges(slot.node()).stream()
                        .filter(edge ->
                                !kinds.contains(edge.kind()) && !edge.to().isWorkspace())
                        .flatMap(edge -> slot.lookUp(edge.name()).stream()));
    }
}
