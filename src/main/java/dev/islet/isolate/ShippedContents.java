package dev.islet.isolate;

import static java.util.Objects.requireNonNull;

import dev.islet.workspace.NameAndSpec;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Cuts an artifact's description down to the third-party packages that are really among its files. */
public final class ShippedContents {
    private final Contents contents;
    private final Set<NameAndSpec> present = new TreeSet<>(Comparator.comparing(NameAndSpec::toString));
    private final Map<String, Contents.Resolved> byId = new LinkedHashMap<>();

    private ShippedContents(ArtifactPlan plan) {
        this.contents = plan.contents();
        ShippedPackages packages = new ShippedPackages(plan.files());
        packages.folders().stream()
                .map(packages::releaseOf)
                .filter(release -> !release.name().isEmpty())
                .forEach(present::add);
        contents.dependencies().forEach(node -> byId.put(node.id(), node));
    }

    public static ArtifactPlan of(ArtifactPlan plan) {
        return plan.withContents(new ShippedContents(plan).describe());
    }

    private Contents describe() {
        List<Contents.Resolved> nodes = new ArrayList<>();
        byId.values().stream().filter(this::ships).forEach(node -> nodes.add(withLinks(node, linksOf(node))));
        // A framework's own output may hold what the build had as a devDependency.
        List<Contents.Link> ofTarget = new ArrayList<>(nodes.get(0).links());
        for (NameAndSpec release : present) {
            if (byId.values().stream().noneMatch(node -> is(release, node))) {
                nodes.add(new Contents.Resolved(
                        release.toString(), release.name(), release.spec(), "registry", "", "", List.of()));
                ofTarget.add(new Contents.Link(release.name(), "prod", release.toString()));
            }
        }
        nodes.set(0, withLinks(nodes.get(0), ofTarget));
        Stream<Contents.Change> absent = byId.values().stream()
                .filter(node -> !ships(node))
                .map(node -> new Contents.Change(
                        Contents.Action.LEFT_OUT,
                        "dependency " + node.name() + "@" + node.version(),
                        "It isn't loaded as a package, or is for another machine. A bundler may have copied its code."))
                .distinct();
        return contents.with(
                nodes, Stream.concat(contents.changes().stream(), absent).toList());
    }

    private boolean ships(Contents.Resolved node) {
        return node.origin().equals("workspace")
                || present.contains(new NameAndSpec(node.name(), node.version()))
                || (!node.origin().equals("registry") && present.stream().anyMatch(release -> is(release, node)));
    }

    /** Only a registry's version is sure to be the one in the package's manifest. */
    private static boolean is(NameAndSpec release, Contents.Resolved node) {
        return release.name().equals(node.name())
                && (release.spec().equals(node.version()) || !node.origin().equals("registry"));
    }

    /** A link to a package that doesn't ship leads on to those that it brought. */
    private List<Contents.Link> linksOf(Contents.Resolved node) {
        List<Contents.Link> links = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        for (Deque<Contents.Link> open = new ArrayDeque<>(node.links()); !open.isEmpty(); ) {
            Contents.Link link = open.remove();
            Contents.Resolved next = requireNonNull(byId.get(link.to()));
            if (!seen.add(link.to())) {
                continue;
            }
            if (ships(next)) {
                links.add(link);
            } else {
                next.links().forEach(further -> open.add(new Contents.Link(further.name(), link.kind(), further.to())));
            }
        }
        return links;
    }

    private static Contents.Resolved withLinks(Contents.Resolved node, List<Contents.Link> links) {
        return new Contents.Resolved(
                node.id(), node.name(), node.version(), node.origin(), node.location(), node.integrity(), links);
    }
}
