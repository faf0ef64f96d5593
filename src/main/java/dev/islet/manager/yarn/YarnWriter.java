package dev.islet.manager.yarn;

import dev.islet.document.Json;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.LockfileErrors;
import dev.islet.lockfile.PackageOrigin;
import dev.islet.lockfile.PackageSelectors;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Family;
import dev.islet.workspace.LocalSpec;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.VersionRanges;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Writes Yarn 1's lockfile, resolutions and settings for a cut. */
final class YarnWriter {
    private final YarnLockfile source;
    private final PrunedWorkspace cut;
    private final DependencyGraph graph;
    private final SortedMap<String, ObjectNode> entries = new TreeMap<>();
    private final Map<LockedPackage, ObjectNode> written = new HashMap<>();

    /** The range that a resolution forces, by the node that it leads to. */
    private final Map<LockedPackage, String> forced = new HashMap<>();

    YarnWriter(YarnLockfile source, PrunedWorkspace cut) {
        this.source = source;
        this.cut = cut;
        this.graph = cut.graph();
    }

    void write() {
        writeResolutions();
        for (LockedPackage from : graph.nodes()) {
            graph.edges(from).forEach(edge -> add(from, edge));
        }
        if (!cut.members().isEmpty()) {
            JsonNode nohoist = cut.rootSetting("workspaces").path("nohoist");
            ArrayNode dirs = cut.globsOf(cut.members());
            cut.rootManifest()
                    .put("private", true)
                    .set(
                            "workspaces",
                            nohoist.isEmpty()
                                    ? dirs
                                    : Json.object().set("packages", dirs).set("nohoist", nohoist));
        }
        cut.write(Family.YARN_CLASSIC.lockfile(), YarnSyntax.write(entries));
        YarnManager.writeSettings(cut);
    }

    /** Yarn installs what a resolution names whether or not anything needs it, so only those in use may stay. */
    private void writeResolutions() {
        ObjectNode kept = Json.object();
        String underTarget = graph.root().name() + "/";
        Json.stringMap(cut.rootSetting("resolutions")).forEach((selector, spec) -> {
            String name = PackageSelectors.subject(selector);
            LockedPackage node = source.find(name, spec, source.patternOf(name, spec, ""));
            if (node == null || !graph.nodes().contains(node)) {
                return;
            }
            String moved = cut.places().rewriteSpec(spec, "", "");
            String below = selector.replaceFirst("^(\\*\\*/)?" + Pattern.quote(underTarget), "");
            // What is left of "target/name" would hold everywhere; the target's own range takes its place.
            if (!cut.places().rootMoved() || below.equals(selector) || !below.equals(name)) {
                kept.put(cut.places().rootMoved() ? below : selector, moved);
                put(name + "@" + moved, node);
            }
            forced.put(node, moved);
        });
        Json.setOrRemove(cut.rootManifest(), "resolutions", kept);
    }

    private void add(LockedPackage from, LockedDependency edge) {
        LockedPackage to = edge.to();
        Optional<LocalSpec> local =
                LocalSpec.parse(NameAndSpec.parse(edge.reference()).spec());
        if (to.equals(graph.root()) && cut.places().rootMoved() && local.isEmpty()) {
            // Yarn 1 doesn't count its root among the workspaces.
            if (!from.isWorkspace()) {
                throw LockfileErrors.cannotRelocate(
                        from.label() + " depends on the target, and Yarn 1 can't link it to the root.");
            }
            cut.setSpec(from, edge, "link:" + cut.pathBetween(from, to));
            put(edge.name() + "@link:.", to);
        } else if (from.equals(graph.root()) && cut.places().rootMoved() && isForced(edge)) {
            // No resolution holds for the root's own dependencies.
            String spec = forced.getOrDefault(to, to.version());
            cut.setSpec(from, edge, spec);
            put(edge.name() + "@" + spec, to);
        } else if (local.isPresent()) {
            String path = cut.places().of(local.get().from(""));
            put(
                    edge.name() + "@"
                            + (from.equals(graph.root())
                                    ? cut.specOf(from, edge)
                                    : local.get().to(RepoPaths.relative("", path))),
                    to);
        } else if (!to.isWorkspace()) {
            LockedPackage own = source.find(edge.name(), edge.spec(), edge.reference());
            put(
                    edge.reference(),
                    own != null && !own.isWorkspace() && graph.nodes().contains(own) ? own : to);
        }
    }

    private boolean isForced(LockedDependency edge) {
        String range = NameAndSpec.unalias(edge.name(), edge.spec()).spec();
        return !edge.to().equals(source.find(edge.name(), edge.spec(), edge.reference()))
                || (forced.containsKey(edge.to())
                        && !VersionRanges.satisfies(edge.to().version(), range));
    }

    private void put(String pattern, LockedPackage node) {
        if (!node.isWorkspace() || pattern.contains("@link:")) {
            entries.put(pattern, written.computeIfAbsent(node, this::entry));
        }
    }

    private ObjectNode entry(LockedPackage node) {
        if (node.isWorkspace() || node.origin() == PackageOrigin.LINK) {
            return Json.object().put("version", "0.0.0").put("uid", "");
        }
        ObjectNode entry = Json.shallowCopy(node.entry());
        String resolved = Json.text(entry.path("resolved"));
        if (node.origin() == PackageOrigin.TARBALL && !cut.dirOf(node).equals(node.location())) {
            entry.put(
                    "resolved",
                    "file:" + cut.dirOf(node)
                            + (resolved.contains("#") ? resolved.substring(resolved.indexOf('#')) : ""));
        }
        return entry;
    }
}
