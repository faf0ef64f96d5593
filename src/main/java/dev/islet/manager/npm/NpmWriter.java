package dev.islet.manager.npm;

import static java.util.Objects.requireNonNull;

import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.PackageOrigin;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.lockfile.tree.ModulesSlot;
import dev.islet.lockfile.tree.ModulesTree;
import dev.islet.lockfile.tree.TreePlacement;
import dev.islet.lockfile.tree.TreeRules;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Family;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Project;
import dev.islet.workspace.VersionRanges;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Writes package-lock.json for a graph whose nodes hold npm's entries, and the workspaces that go with it. */
final class NpmWriter {
    private static final List<String> MANIFEST_FIELDS = List.of(
            "name",
            "version",
            "workspaces",
            "dependencies",
            "devDependencies",
            "optionalDependencies",
            "peerDependencies",
            "peerDependenciesMeta",
            "engines",
            "os",
            "cpu");

    private final PrunedWorkspace cut;
    private final DependencyGraph graph;
    private final TreeRules rules;
    private final Map<String, LockedPackage> members = new LinkedHashMap<>();
    private final Map<ModulesSlot, String> keys = new HashMap<>();

    NpmWriter(PrunedWorkspace cut, DependencyGraph graph, TreeRules rules) {
        this.cut = cut;
        this.graph = graph;
        this.rules = rules;
    }

    /**
     * @param header the lockfile's top-level fields
     * @param rootExtras fields for the root's entry that its manifest doesn't give
     */
    void write(ObjectNode header, ObjectNode rootExtras) {
        chooseMembers();
        graph.workspaceNodes().forEach(project -> graph.edges(project).forEach(edge -> makeSpecFit(project, edge)));
        ObjectNode packages = Json.object();
        ModulesTree tree = TreePlacement.place(graph, cut.places(), members, rules);
        InstallFlags flags = new InstallFlags(tree);
        for (ModulesSlot slot : tree.slots()) {
            LockedPackage node = slot.node();
            String key = slot.isHome()
                    ? cut.dirOf(node)
                    : RepoPaths.child(requireNonNull(keys.get(slot.holder())), NpmLockfile.MODULES + slot.name());
            keys.put(slot, key);
            if (slot.isHome()) {
                packages.set(key, projectEntry(cut.manifest(node)));
            } else if (node.isWorkspace() || node.origin() == PackageOrigin.LINK) {
                packages.putObject(key).put("resolved", cut.dirOf(node)).put("link", true);
                packages.putIfAbsent(cut.dirOf(node), Json.object());
            } else {
                requireInstallable(slot, key);
                packages.set(key, installedEntry(slot).setAll(flags.of(slot)));
            }
        }
        packages.withObjectProperty("").setAll(rootExtras);
        boolean needsVersion4 = !rootExtras.isEmpty()
                || graph.nodes().stream().anyMatch(node -> !node.patch().isEmpty());
        ObjectNode lockfile = Json.filter(cut.rootManifest(), field -> field.equals("name") || field.equals("version"));
        lockfile.setAll(header)
                .put("lockfileVersion", needsVersion4 ? 4 : 3)
                .put("requires", true)
                .set("packages", Json.sorted(packages));
        cut.write(Family.NPM.lockfile(), JsonWriter.pretty(lockfile));
    }

    /** {@code npm ci} skips the node_modules of a package that lies inside another, so nothing may newly go there. */
    private void requireInstallable(ModulesSlot slot, String key) {
        ModulesSlot holder = slot.holder();
        boolean inInnerPackage = holder.isHome()
                && !holder.node().equals(graph.root())
                && !holder.holder().node().equals(graph.root());
        if (inInnerPackage && !key.equals(slot.node().key())) {
            throw new IsletException(
                            CoreCode.CANNOT_RELOCATE,
                            holder.node().label() + " lies inside "
                                    + holder.holder().node().label() + " and needs its own "
                                    + slot.node().label() + ", which npm ci wouldn't install there.")
                    .withHint("Move one package out of the other, or have them all use one version of " + slot.name()
                            + ".");
        }
    }

    /** npm links each workspace at the root by its name. One whose name means something else there is linked by path. */
    private void chooseMembers() {
        for (LockedPackage node : graph.workspaceNodes().stream()
                .skip(1)
                .sorted(Comparator.comparing(cut::dirOf))
                .toList()) {
            String name = node.name().isEmpty() ? RepoPaths.name(cut.dirOf(node)) : node.name();
            if (cut.workspace().at(node.location()).isPresent()
                    && graph.edge(graph.root(), name)
                            .filter(edge -> !edge.to().equals(node))
                            .isEmpty()) {
                members.putIfAbsent(name, node);
            }
        }
        Json.setOrRemove(cut.rootManifest(), "workspaces", cut.globsOf(List.copyOf(members.values())));
    }

    private void makeSpecFit(LockedPackage project, LockedDependency edge) {
        String spec = cut.specOf(project, edge);
        LockedPackage to = edge.to();
        if (to.origin().isLocal()) {
            boolean byName = to.equals(members.get(edge.name())) && !spec.startsWith("file:");
            boolean rangeHolds = VersionRanges.isRange(spec)
                    && (VersionRanges.isAny(spec) || VersionRanges.satisfies(to.version(), spec));
            cut.setSpec(project, edge, !byName ? "file:" + cut.pathBetween(project, to) : rangeHolds ? spec : "*");
        } else if (isOutOfRange(edge, spec)
                && !NpmOverrides.names(cut.rootManifest().path("overrides"), edge.name())) {
            // A devDependency of the same name, or an override that is gone, chose the version.
            cut.setSpec(project, edge, exactSpec(edge));
        }
    }

    static boolean isOutOfRange(LockedDependency edge, String spec) {
        String range = NameAndSpec.unalias(edge.name(), spec).spec();
        return edge.to().origin() == PackageOrigin.REGISTRY
                && VersionRanges.isRange(range)
                && !VersionRanges.isAny(range)
                && !VersionRanges.satisfies(edge.to().version(), range);
    }

    static String exactSpec(LockedDependency edge) {
        return edge.name().equals(edge.to().name())
                ? edge.to().version()
                : "npm:" + edge.to().name() + "@" + edge.to().version();
    }

    private static ObjectNode projectEntry(ObjectNode manifest) {
        ObjectNode entry = Json.object();
        MANIFEST_FIELDS.forEach(field -> Json.setOrRemove(entry, field, manifest.path(field)));
        Json.setOrRemove(entry, "bin", Json.object(Project.commands(manifest)));
        if (hasInstallScript(manifest)) {
            entry.put("hasInstallScript", true);
        }
        return entry;
    }

    static boolean hasInstallScript(JsonNode manifest) {
        return Stream.of("preinstall", "install", "postinstall").anyMatch(manifest.path("scripts")::has);
    }

    private ObjectNode installedEntry(ModulesSlot slot) {
        LockedPackage node = slot.node();
        ObjectNode entry = Json.object().put("name", node.name());
        entry.setAll(Json.filter(
                node.entry(),
                field -> !InstallFlags.NAMES.contains(field)
                        && (node.origin() == PackageOrigin.EMBEDDED || !field.equals("inBundle"))));
        if (slot.name().equals(node.name())) {
            entry.remove("name");
        }
        if (node.origin().isLocal()) {
            entry.put("resolved", "file:" + cut.dirOf(node));
        }
        if (entry.has("patched")) {
            Json.unshared(entry, "patched").put("path", cut.places().of(Json.text(entry.at("/patched/path"))));
        }
        // An optional peer that was unmet may now see another package's version, and npm would refuse that.
        String peers = DependencyKind.PEER.field();
        Map<String, String> ranges = Json.stringMap(entry.path(peers));
        Json.retain(
                entry,
                peers,
                peer -> graph.edge(node, peer).isPresent()
                        || slot.lookUp(peer).stream()
                                .allMatch(seen ->
                                        VersionRanges.admits(seen.node().version(), ranges.getOrDefault(peer, ""))));
        for (LockedDependency edge : graph.edges(node)) {
            // npm overlooks some locked versions that are out of range, but in another tree it may notice and resolve
            // afresh.
            if (isOutOfRange(edge, Json.text(entry.path(edge.kind().field()).path(edge.name())))) {
                Json.unshared(entry, edge.kind().field()).put(edge.name(), exactSpec(edge));
            }
            // npm refuses a peer in the package's own node_modules, which is the only place for one that its parent
            // contradicts.
            if (edge.kind().isPeer()
                    && slot.lookUp(edge.name())
                            .filter(seen -> seen.holder().equals(slot))
                            .isPresent()) {
                Json.unshared(entry, "dependencies")
                        .set(edge.name(), entry.path(peers).path(edge.name()));
                Json.retain(entry, peers, name -> !name.equals(edge.name()));
            }
        }
        return entry;
    }
}
