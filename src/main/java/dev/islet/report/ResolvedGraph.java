package dev.islet.report;

import static java.util.Objects.requireNonNull;

import dev.islet.isolate.Contents;
import dev.islet.isolate.Contents.Link;
import dev.islet.isolate.Contents.Resolved;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The resolved graph, indexed. Every report reads it through this class. */
final class ResolvedGraph {
    private final Map<String, Resolved> byId = new LinkedHashMap<>();
    private final Map<Component, List<Resolved>> instances = new TreeMap<>(Component.ORDER);
    private final List<Resolved> roots = new ArrayList<>();
    private final Map<Component, DependencyScope> scopes = new HashMap<>();

    ResolvedGraph(Contents contents) {
        for (Resolved instance : contents.dependencies()) {
            byId.put(instance.id(), instance);
            instances
                    .computeIfAbsent(Component.of(instance), key -> new ArrayList<>())
                    .add(instance);
        }
        // The target is first. In the workspace layouts, the monorepo's root and what its builds need start chains too.
        Set<String> reached = new HashSet<>();
        Stream<Resolved> workspacesFirst = byId.values().stream()
                .sorted(Comparator.comparing(instance -> !Component.of(instance).isWorkspace()));
        workspacesFirst.filter(instance -> !reached.contains(instance.id())).forEachOrdered(root -> {
            roots.add(root);
            walk(root, DependencyScope.DEV, reached);
        });
        for (DependencyScope scope : DependencyScope.values()) {
            Set<String> ids = new HashSet<>();
            (scope == DependencyScope.DEV ? roots : List.of(target())).forEach(root -> walk(root, scope, ids));
            ids.forEach(id -> scopes.putIfAbsent(Component.of(get(id)), scope));
        }
    }

    private void walk(Resolved start, DependencyScope weakest, Set<String> reached) {
        Deque<Resolved> open = new ArrayDeque<>(List.of(start));
        reached.add(start.id());
        while (!open.isEmpty()) {
            for (Link link : open.remove().links()) {
                if (DependencyScope.ofEdge(link.kind()).compareTo(weakest) <= 0 && reached.add(link.to())) {
                    open.add(get(link.to()));
                }
            }
        }
    }

    Resolved target() {
        return roots.get(0);
    }

    List<Resolved> roots() {
        return roots;
    }

    Collection<Resolved> all() {
        return byId.values();
    }

    Resolved get(String id) {
        return requireNonNull(byId.get(id));
    }

    /** Sorted by name and version. */
    Set<Component> components() {
        return instances.keySet();
    }

    DependencyScope scopeOf(Component component) {
        return requireNonNull(scopes.get(component));
    }

    List<Component> dependenciesOf(Component component) {
        return instancesOf(component)
                .flatMap(instance -> instance.links().stream())
                .map(link -> Component.of(get(link.to())))
                .filter(other -> !other.equals(component))
                .distinct()
                .sorted(Component.ORDER)
                .toList();
    }

    /** In hexadecimal, by the algorithm's name in the lockfile. */
    Map<String, String> hashesOf(Component component) {
        Map<String, String> hashes = new TreeMap<>();
        instancesOf(component)
                .forEach(instance -> Integrity.hashes(instance.integrity()).forEach(hashes::putIfAbsent));
        return hashes;
    }

    private Stream<Resolved> instancesOf(Component component) {
        return instances.getOrDefault(component, List.of()).stream();
    }
}
