package dev.islet.workspace;

import dev.islet.document.Json;
import dev.islet.source.RepoPaths;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * One package of a workspace.
 *
 * @param dir its folder from the workspace root; empty for the root package
 * @param manifest shared with caches: copy before changing
 */
public record Project(String dir, ObjectNode manifest) {
    /** The manifest's name; empty if it has none. */
    public String name() {
        return Json.text(manifest.path("name"));
    }

    /** The name, or the folder of a package that has none. */
    public String label() {
        return !name().isEmpty() ? name() : dir.isEmpty() ? "." : dir;
    }

    public String version() {
        return Json.text(manifest.path("version"));
    }

    public Map<String, String> scripts() {
        return Json.stringMap(manifest.path("scripts"));
    }

    /** One field's names and ranges. */
    public Map<String, String> declared(DependencyKind kind) {
        return Json.stringMap(manifest.path(kind.field()));
    }

    /** Whether any field names a package. */
    public boolean declares(String name) {
        return DependencyKind.FIELDS.stream()
                .anyMatch(kind -> manifest.path(kind.field()).has(name));
    }

    /** The files that {@code main}, {@code module}, {@code bin} and {@code exports} name, from the package's folder. Types are left out. */
    public List<String> entryPoints() {
        Set<String> paths = new LinkedHashSet<>();
        Stream.of("main", "module", "bin", "exports").forEach(field -> collectPaths(manifest.path(field), paths));
        return List.copyOf(paths);
    }

    /** A manifest's commands and their files. A lone path is a command named after the package. */
    public static Map<String, String> commands(JsonNode manifest) {
        JsonNode bin = manifest.path("bin");
        Map<String, String> written =
                bin.isString() ? Map.of(Json.text(manifest.path("name")), bin.stringValue()) : Json.stringMap(bin);
        Map<String, String> commands = new TreeMap<>();
        written.forEach((name, path) -> commands.put(RepoPaths.name(name), RepoPaths.normalize(path)));
        return commands;
    }

    private static void collectPaths(JsonNode node, Set<String> paths) {
        if (node.isString()) {
            String path = RepoPaths.normalize(node.stringValue());
            if (!path.isEmpty() && !path.equals("package.json") && !path.matches(".*\\.d\\.[cm]?ts")) {
                paths.add(path);
            }
        } else {
            Json.filter(node, condition -> !condition.equals("types")).forEach(value -> collectPaths(value, paths));
            if (node.isArray()) {
                node.forEach(value -> collectPaths(value, paths));
            }
        }
    }
}
