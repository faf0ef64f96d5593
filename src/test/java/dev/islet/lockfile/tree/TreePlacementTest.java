package dev.islet.lockfile.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.lockfile.ArtifactPlaces;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.PackageOrigin;
import dev.islet.problem.Limits;
import dev.islet.source.MemoryTree;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TreePlacementTest {
    private final Map<LockedPackage, List<LockedDependency>> edges = new HashMap<>();
    private final LockedPackage root = LockedPackage.of(new Project("", Json.object()), Json.object());

    private static LockedPackage release(String name, int major, String instance) {
        return new LockedPackage(
                name + major + instance, name, major + ".0.0", PackageOrigin.REGISTRY, "", "", "", Json.object(), null);
    }

    private void link(LockedPackage from, DependencyKind kind, LockedPackage to) {
        edges.computeIfAbsent(from, any -> new ArrayList<>()).add(new LockedDependency(to.name(), "*", kind, to, ""));
    }

    private List<ModulesSlot> place() {
        Workspace workspace = Workspace.open(new Documents(new MemoryTree(), Limits.DEFAULT), "", Optional.empty());
        DependencyGraph graph = DependencyGraph.reachedFrom(List.of(root), node -> edges.getOrDefault(node, List.of()));
        return TreePlacement.place(graph, new ArtifactPlaces(workspace, "", Set.of()), Map.of(), new TreeRules() {})
                .slots();
    }

    @Property(tries = 300, seed = "1")
    void aPluginSharesItsDependentsHost(@ForAll long seed) {
        Random random = new Random(seed);
        edges.clear();
        List<LockedPackage> users = new ArrayList<>(List.of(root));
        for (int i = 0; i < 6; i++) {
            LockedPackage user = release("user" + i / 2, 1 + i % 2, "");
            List<LockedPackage> free = users.stream()
                    .filter(other -> !other.name().equals(user.name()))
                    .toList();
            LockedPackage dependent = free.get(random.nextInt(free.size()));
            if (edges.getOrDefault(dependent, List.of()).stream()
                    .noneMatch(edge -> edge.name().equals(user.name()))) {
                link(dependent, DependencyKind.PROD, user);
                users.add(user);
            }
        }
        for (LockedPackage user : users) {
            int major = 1 + random.nextInt(3);
            LockedPackage plugin = release("a-plugin", 1, "(host" + major + ")");
            link(user, DependencyKind.PROD, release("host", major, ""));
            link(user, DependencyKind.PROD, plugin);
            edges.remove(plugin);
            link(plugin, DependencyKind.PEER, release("host", major, ""));
        }

        for (ModulesSlot slot : place()) {
            edges.getOrDefault(slot.node(), List.of())
                    .forEach(edge -> assertThat(slot.lookUp(edge.name()).map(ModulesSlot::node))
                            .contains(edge.to()));
            if (users.contains(slot.node())) {
                assertThat(slot.lookUp("a-plugin").orElseThrow().lookUp("host")).isEqualTo(slot.lookUp("host"));
            }
        }
    }

    @Test
    void peersThatNeedEachOtherStandSideBySide() {
        LockedPackage one = release("one", 1, "");
        LockedPackage other = release("other", 1, "");
        link(root, DependencyKind.PROD, one);
        link(root, DependencyKind.PROD, other);
        link(one, DependencyKind.PEER, other);
        link(other, DependencyKind.PEER, one);

        assertThat(place())
                .filteredOn(slot -> !slot.isHome())
                .hasSize(2)
                .allMatch(slot -> slot.holder().isHome());
    }

    @Test
    void versionsThatWouldNestForEverAreRefused() {
        List<LockedPackage> ring =
                List.of(release("a", 1, ""), release("b", 1, ""), release("a", 2, ""), release("b", 2, ""));
        link(root, DependencyKind.PROD, ring.get(0));
        IntStream.range(0, 4).forEach(i -> link(ring.get(i), DependencyKind.PROD, ring.get((i + 1) % 4)));

        assertThatThrownBy(this::place).hasMessageContaining("cannot-relocate").hasMessageContaining("circle");
    }
}
