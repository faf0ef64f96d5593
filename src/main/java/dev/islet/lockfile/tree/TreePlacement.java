package dev.islet.lockfile.tree;

import static java.util.Objects.requireNonNull;

import dev.islet.lockfile.ArtifactPlaces;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.LockfileErrors;
import dev.islet.source.RepoPaths;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds a new tree from a graph. Each package goes as high as it can while every edge still resolves by Node's lookup,
 * and a peer stays the one instance that its dependent has. Moving the source's tree would overwrite and orphan entries.
 */
public final class TreePlacement {
    private static final int DEEPEST = 64;
    private static final int MOST_SLOTS = 500_000;

    private record Request(ModulesSlot from, String name) {}

    private final DependencyGraph graph;
    private final TreeRules rules;
    private final List<ModulesSlot> slots = new ArrayList<>();
    private final Deque<ModulesSlot> open = new ArrayDeque<>();
    private final Set<Request> underWay = new HashSet<>();

    private TreePlacement(DependencyGraph graph, TreeRules rules) {
        this.graph = graph;
        this.rules = rules;
    }

    /** @param linkedAtRoot the workspace packages that the manager links at the root by name, needed there or not */
    public static ModulesTree place(
            DependencyGraph graph, ArtifactPlaces places, Map<String, LockedPackage> linkedAtRoot, TreeRules rules) {
        TreePlacement placement = new TreePlacement(withoutDuplicates(graph, rules), rules);
        placement.start(places, linkedAtRoot);
        while (!placement.open.isEmpty()) {
            ModulesSlot slot = placement.open.removeFirst();
            placement.graph.edges(slot.node()).forEach(edge -> placement.satisfy(slot, edge));
        }
        return new ModulesTree(placement.graph, placement.slots);
    }

    /** Copies that the source needed only for other apps' sake must not change the result. */
    private static DependencyGraph withoutDuplicates(DependencyGraph graph, TreeRules rules) {
        Map<LockedPackage, Integer> numbers = graph.interchangeable(
                node -> node.origin().isLocal() || rules.isEnclosed(node) ? node.key() : node.identity());
        Map<Integer, LockedPackage> chosen = new HashMap<>();
        graph.nodes()
                .forEach(node -> chosen.merge(
                        numbers.getOrDefault(node, 0),
                        node,
                        (first, other) -> rules.wasHoisted(other) ? other : first));
        return DependencyGraph.reachedFrom(
                graph.workspaceNodes(),
                node -> graph.edges(node).stream()
                        .map(edge -> edge.towards(requireNonNull(chosen.get(numbers.get(edge.to())))))
                        .toList());
    }

    private void start(ArtifactPlaces places, Map<String, LockedPackage> linkedAtRoot) {
        ModulesSlot root = add(null, "", graph.root());
        Map<String, ModulesSlot> homes = new HashMap<>(Map.of("", root));
        List<LockedPackage> byFolder = graph.workspaceNodes().stream()
                .sorted(Comparator.comparing(node -> places.of(node.location())))
                .toList();
        for (LockedPackage node : byFolder.subList(1, byFolder.size())) {
            String dir = places.of(node.location());
            ModulesSlot around = RepoPaths.upwardsFrom(dir).stream()
                    .flatMap(above -> Stream.ofNullable(homes.get(above)))
                    .findFirst()
                    .orElse(root);
            homes.put(dir, add(rules.nestsFolders() ? around : root, "", node));
        }
        linkedAtRoot.forEach((name, node) -> add(root, name, node));
        for (LockedPackage node : graph.nodes()) {
            graph.edges(node).stream()
                    .filter(edge -> rules.wasHoisted(edge.to())
                            && edge.name().equals(edge.to().name()))
                    .forEach(edge -> root.promise(edge.name(), edge.to()));
        }
    }

    private ModulesSlot add(@Nullable ModulesSlot holder, String name, LockedPackage node) {
        ModulesSlot slot = new ModulesSlot(holder, name, node);
        slots.add(slot);
        if (slot.depth() > DEEPEST || slots.size() > MOST_SLOTS) {
            throw LockfileErrors.cannotRelocate("The versions of " + node.name()
                    + " depend on each other in a circle that no node_modules tree can hold.");
        }
        if (slot.isHome() || !node.isWorkspace()) {
            open.add(slot);
            graph.edges(node).forEach(edge -> slot.promise(edge.name(), edge.to()));
            rules.enclosedIn(node).forEach((inner, enclosed) -> {
                if (graph.nodes().contains(enclosed)) {
                    add(slot, inner, enclosed);
                }
            });
        }
        return slot;
    }

    private void satisfy(ModulesSlot from, LockedDependency edge) {
        Request request = new Request(from, edge.name());
        if (from.sees(edge.name(), edge.to()) == null && underWay.add(request)) {
            int highest = placeSharedPeers(from, edge.to());
            // Peers that need each other may have placed this one by now.
            if (from.sees(edge.name(), edge.to()) == null) {
                install(from, edge, highest);
            }
            underWay.remove(request);
        }
        ModulesSlot found = from.sees(edge.name(), edge.to());
        if (found != null) {
            from.holdOn(found);
        }
    }

    /** Places the peers that the dependent itself provides, and tells the least depth from which all of them are seen. */
    private int placeSharedPeers(ModulesSlot from, LockedPackage node) {
        int highest = rules.staysWithDependent(node) ? from.depth() : 0;
        for (LockedDependency peer : peersOf(node)) {
            graph.edge(from.node(), peer.name())
                    .filter(own -> own.to().equals(peer.to()))
                    .ifPresent(own -> satisfy(from, own));
            ModulesSlot shared = from.sees(peer.name(), peer.to());
            highest =
                    shared == null ? highest : Math.max(highest, shared.holder().depth());
        }
        return highest;
    }

    private void install(ModulesSlot from, LockedDependency edge, int highest) {
        if (!from.accepts(edge.name(), edge.to())) {
            throw LockfileErrors.cannotRelocate(from.node().label() + " needs "
                    + edge.to().label() + " as " + edge.name() + ", but that name is taken there.");
        }
        ModulesSlot holder = from;
        for (ModulesSlot level = from;
                level != null && level.depth() >= highest && level.accepts(edge.name(), edge.to());
                level = level.parent()) {
            if (peersFit(edge.to(), level, new HashSet<>())) {
                holder = level;
            }
        }
        ModulesSlot slot = add(holder, edge.name(), edge.to());
        from.holdOn(slot);
        for (LockedDependency peer : peersOf(edge.to())) {
            satisfy(fitsBeside(peer, holder) ? holder : slot, peer);
        }
    }

    private boolean peersFit(LockedPackage node, ModulesSlot level, Set<LockedPackage> visited) {
        return !visited.add(node)
                || peersOf(node).stream()
                        .allMatch(peer -> level.sees(peer.name(), peer.to()) != null
                                || (level.accepts(peer.name(), peer.to()) && peersFit(peer.to(), level, visited)));
    }

    private static boolean fitsBeside(LockedDependency peer, ModulesSlot level) {
        return level.sees(peer.name(), peer.to()) != null || level.accepts(peer.name(), peer.to());
    }

    private List<LockedDependency> peersOf(LockedPackage node) {
        return node.isWorkspace()
                ? List.of()
                : graph.edges(node).stream()
                        .filter(edge -> edge.kind().isPeer())
                        .toList();
    }
}
