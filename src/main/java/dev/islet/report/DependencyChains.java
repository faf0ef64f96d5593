package dev.islet.report;

import dev.islet.isolate.Contents;
import dev.islet.isolate.Contents.Link;
import dev.islet.isolate.Contents.Resolved;
import dev.islet.problem.IsletException;
import dev.islet.problem.Suggestions;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The chains that bring a package in. All paths would be exponentially many, so these are the shortest through each
 * edge that a person can act on: each one that leads to the package, and each one that leaves the monorepo towards it.
 *
 * @param total how many chains there are; {@code chains} has the shortest of them
 */
public record DependencyChains(String name, List<String> versions, int total, List<List<Step>> chains) {
    private static final int MOST_CHAINS = 100;

    /**
     * @param kind of the edge that leads here; null at a chain's start
     * @param alias the name that the step before imports it by, if that is another
     */
    public record Step(
            String name,
            String version,
            boolean workspace,
            @Nullable String kind,
            @Nullable String alias) {}

    private record Hop(Resolved from, Link link) {}

    /** @param name a package's name or alias, with or without {@code @version} */
    public static DependencyChains of(Contents contents, String name) {
        ResolvedGraph graph = new ResolvedGraph(contents);
        List<Hop> hops = graph.all().stream()
                .flatMap(from -> from.links().stream().map(link -> new Hop(from, link)))
                .toList();
        Map<Component, List<Resolved>> subjects = Stream.concat(
                        graph.all().stream()
                                .filter(one -> one.name().equals(name)
                                        || Component.of(one).label().equals(name)),
                        hops.stream()
                                .filter(hop -> hop.link().name().equals(name))
                                .map(hop -> graph.get(hop.link().to())))
                .collect(Collectors.groupingBy(
                        Component::of, () -> new TreeMap<>(Component.ORDER), Collectors.toList()));
        if (subjects.isEmpty()) {
            throw new IsletException(ReportCode.PACKAGE_NOT_SHIPPED, "This artifact has no package \"" + name + "\".")
                    .withHint(Suggestions.didYouMean(
                            name,
                            graph.components().stream().map(Component::label).toList()));
        }
        List<List<Step>> chains = subjects.values().stream()
                .flatMap(instances -> new Search(graph, hops, instances).chains())
                .distinct()
                .sorted(Comparator.comparingInt(List::size))
                .toList();
        return new DependencyChains(
                name,
                subjects.keySet().stream().map(Component::version).distinct().toList(),
                chains.size(),
                chains.stream().limit(MOST_CHAINS).toList());
    }

    /** Two breadth-first searches: down from the roots, and up from the instances of one version. */
    private static final class Search {
        private final ResolvedGraph graph;
        private final List<Hop> hops;
        private final Set<String> subjects;
        private final Set<String> roots;
        private final Map<String, Hop> arrival = new HashMap<>();
        private final Map<String, Hop> onward = new HashMap<>();

        Search(ResolvedGraph graph, List<Hop> hops, List<Resolved> instances) {
            this.graph = graph;
            this.hops = hops;
            this.subjects = ids(instances);
            this.roots = ids(graph.roots());
            graph.roots().forEach(this::searchDown);
            searchUp();
        }

        private static Set<String> ids(List<Resolved> instances) {
            return instances.stream().map(Resolved::id).collect(Collectors.toCollection(LinkedHashSet::new));
        }

        private void searchDown(Resolved root) {
            Deque<Resolved> open = new ArrayDeque<>(List.of(root));
            while (!open.isEmpty()) {
                Resolved from = open.remove();
                for (Link link : subjects.contains(from.id()) ? List.<Link>of() : from.links()) {
                    if (!roots.contains(link.to()) && arrival.putIfAbsent(link.to(), new Hop(from, link)) == null) {
                        open.add(graph.get(link.to()));
                    }
                }
            }
        }

        private void searchUp() {
            Map<String, List<Hop>> into = hops.stream()
                    .collect(Collectors.groupingBy(hop -> hop.link().to()));
            Deque<String> open = new ArrayDeque<>(subjects);
            while (!open.isEmpty()) {
                for (Hop hop : into.getOrDefault(open.remove(), List.of())) {
                    String from = hop.from().id();
                    if (!subjects.contains(from) && onward.putIfAbsent(from, hop) == null) {
                        open.add(from);
                    }
                }
            }
        }

        Stream<List<Step>> chains() {
            Stream<List<Step>> alone =
                    subjects.stream().filter(roots::contains).map(id -> List.of(step(graph.get(id), null)));
            return Stream.concat(
                    alone, hops.stream().filter(this::deservesAChain).flatMap(hop -> through(hop).stream()));
        }

        private boolean deservesAChain(Hop hop) {
            String from = hop.from().id();
            String to = hop.link().to();
            boolean leavesMonorepo = Component.of(hop.from()).isWorkspace()
                    && !Component.of(graph.get(to)).isWorkspace();
            return (roots.contains(from) || arrival.containsKey(from))
                    && !subjects.contains(from)
                    && (subjects.contains(to) || (leavesMonorepo && onward.containsKey(to)));
        }

        /** Empty if the chain would go round a cycle. */
        private Optional<List<Step>> through(Hop middle) {
            Deque<Hop> chain = new ArrayDeque<>();
            for (Hop hop = middle; hop != null; hop = arrival.get(hop.from().id())) {
                chain.addFirst(hop);
            }
            for (Hop hop = onward.get(middle.link().to());
                    hop != null;
                    hop = onward.get(hop.link().to())) {
                chain.addLast(hop);
            }
            List<Step> steps = new ArrayList<>(List.of(step(chain.getFirst().from(), null)));
            chain.forEach(hop -> steps.add(step(graph.get(hop.link().to()), hop.link())));
            boolean simple =
                    chain.stream().map(hop -> hop.from().id()).distinct().count() == chain.size();
            return simple ? Optional.of(steps) : Optional.empty();
        }

        private static Step step(Resolved instance, @Nullable Link link) {
            return new Step(
                    instance.name(),
                    instance.version(),
                    Component.of(instance).isWorkspace(),
                    link == null ? null : link.kind(),
                    link == null || link.name().equals(instance.name()) ? null : link.name());
        }
    }
}
