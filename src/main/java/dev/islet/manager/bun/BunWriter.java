package dev.islet.manager.bun;

import static java.util.Objects.requireNonNull;

import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.LockfileErrors;
import dev.islet.lockfile.PackageOrigin;
import dev.islet.lockfile.PackageSelectors;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.lockfile.VersionCatalogs;
import dev.islet.lockfile.tree.ModulesSlot;
import dev.islet.lockfile.tree.TreePlacement;
import dev.islet.lockfile.tree.TreeRules;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Family;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Writes bun.lock and Bun's settings for a cut. */
record BunWriter(PrunedWorkspace cut, DependencyGraph graph, JsonNode source, TreeRules rules) {

    void write() {
        ObjectNode lockfile = Json.filter(source, field -> !field.equals("packages"));
        ObjectNode workspaces = Json.object();
        graph.workspaceNodes().forEach(node -> workspaces.set(cut.dirOf(node), workspaceEntry(node)));
        lockfile.set("workspaces", Json.sorted(workspaces));
        writeRootSettings(lockfile);
        new VersionCatalogs(source).writeUsed(cut, lockfile);
        String head = JsonWriter.pretty(lockfile);
        // With nothing to install Bun wants no lockfile, and a frozen install refuses an empty one.
        if (graph.nodes().size() > 1) {
            cut.write(
                    Family.BUN.lockfile(),
                    head.substring(0, head.length() - "\n}\n".length()) + ",\n  \"packages\": {\n" + packages()
                            + "  }\n}\n");
        }
    }

    private void writeRootSettings(ObjectNode lockfile) {
        ObjectNode manifest = cut.rootManifest();
        ObjectNode overrides = Json.object();
        source.path("overrides").forEachEntry((selector, spec) -> {
            if (cut.uses(PackageSelectors.subject(selector))) {
                overrides.set(
                        selector,
                        spec.isString() ? overrides.stringNode(overrideSpec(selector, spec.stringValue())) : spec);
            }
        });
        ObjectNode patches = Json.object();
        graph.nodes().stream()
                .map(LockedPackage::patch)
                .filter(id -> !id.isEmpty())
                .sorted()
                .forEach(id -> patches.put(
                        id,
                        cut.ship(
                                RepoPaths.normalize(Json.text(
                                        source.path("patchedDependencies").path(id))),
                                "The patch for " + id)));
        for (ObjectNode holder : List.of(manifest, lockfile)) {
            Json.setOrRemove(holder, "overrides", overrides);
            Json.setOrRemove(holder, "patchedDependencies", patches);
        }
        // Even an empty list has a meaning: it turns Bun's default list off.
        if (cut.rootSetting("trustedDependencies").isArray()) {
            manifest.set("trustedDependencies", cut.rootSetting("trustedDependencies"));
        }
    }

    private String overrideSpec(String selector, String spec) {
        return cut.places()
                .rewriteSpec(
                        BunSettings.catalogs(cut.workspace()).resolve(PackageSelectors.subject(selector), spec),
                        "",
                        "");
    }

    private ObjectNode workspaceEntry(LockedPackage project) {
        for (LockedDependency edge : graph.edges(project)) {
            if (edge.to().equals(graph.root()) && cut.places().rootMoved()) {
                cut.setSpec(project, edge, "workspace:" + cut.pathBetween(project, edge.to()));
            }
        }
        ObjectNode manifest = cut.manifest(project);
        boolean isRoot = project.equals(graph.root());
        ObjectNode entry = Json.filter(manifest, field -> field.equals("name") || (!isRoot && field.equals("version")));
        entry.setAll(Json.filter(project.entry(), field -> !isRoot && (field.equals("bin") || field.equals("binDir"))));
        DependencyKind.FIELDS.forEach(
                kind -> Json.setOrRemove(entry, kind.field(), Json.sorted(manifest.path(kind.field()))));
        Json.setOrRemove(entry, "optionalPeers", project.entry().path("optionalPeers"));
        return entry;
    }

    private String packages() {
        Map<String, LockedPackage> members = new LinkedHashMap<>();
        cut.members().forEach(member -> members.put(member.name(), member));
        for (LockedDependency edge : graph.edges(graph.root())) {
            if (!members.getOrDefault(edge.name(), edge.to()).equals(edge.to())) {
                throw LockfileErrors.cannotRelocate(
                        "The target needs " + edge.to().label()
                                + ", and a workspace package of the same name ships too; Bun has one place for both.");
            }
        }
        Map<ModulesSlot, String> keys = new HashMap<>();
        SortedMap<String, String> lines = new TreeMap<>();
        for (ModulesSlot slot :
                TreePlacement.place(graph, cut.places(), members, rules).slots()) {
            String key = !slot.isHome()
                    ? RepoPaths.child(requireNonNull(keys.get(slot.holder())), slot.name())
                    : slot.node().equals(graph.root()) ? "" : slot.node().name();
            keys.put(slot, key);
            if (!slot.isHome()) {
                // Bun needs a package before those nested in it, and lists level by level.
                lines.put(
                        "%03d %s".formatted(PackageSelectors.names(key).size(), key),
                        "    " + JsonWriter.quote(key) + ": " + JsonWriter.compact(entry(slot)) + ",\n");
            }
        }
        return String.join("\n", lines.values());
    }

    private JsonNode entry(ModulesSlot slot) {
        LockedPackage node = slot.node();
        if (node.equals(graph.root())) {
            return Json.array(List.of(node.name() + "@root:")).add(Json.object());
        }
        if (node.isWorkspace()) {
            return Json.array(List.of(node.name() + "@workspace:" + cut.dirOf(node)));
        }
        if (!node.origin().isLocal()) {
            return node.entry();
        }
        LockedPackage dependent = slot.holder().node();
        String asWritten = dependent.isWorkspace() && !source.path("overrides").has(slot.name())
                ? cut.specOf(dependent, graph.edge(dependent, slot.name()).orElseThrow())
                        .replaceFirst("^file:", "")
                : cut.dirOf(node);
        ArrayNode entry = (ArrayNode) node.entry().deepCopy();
        entry.set(
                0, node.name() + "@" + (node.origin() == PackageOrigin.FOLDER ? "file:" + cut.dirOf(node) : asWritten));
        return entry;
    }
}
