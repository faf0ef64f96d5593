package dev.islet.app.start;

import dev.islet.document.Json;
import dev.islet.javascript.ModuleLoader;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Project;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Finds the files that a manifest names, as Node would. */
public final class EntryPoints {
    private static final List<String> CONDITIONS = List.of(".", "node", "import", "require", "default");
    private static final List<String> DEFAULTS = List.of("index.js", "index.mjs", "index.cjs", "server.js");

    private EntryPoints() {}

    /** For a pattern of {@code exports}, whether its folder is there. */
    public static boolean exists(SourceTree tree, String path) {
        int star = path.indexOf('*');
        return star >= 0
                ? tree.resolve(RepoPaths.parent(path.substring(0, star + 1))).isPresent()
                : ModuleLoader.NODE.filesFor(path).anyMatch(tree::isFile);
    }

    /** The file to load for a package at a tree's root: the one it names, whether there or not, else a usual one. */
    public static Optional<String> main(JsonNode manifest, SourceTree tree) {
        return Stream.of(
                        Stream.of(Json.text(manifest.path("main")), exported(manifest.path("exports"))),
                        Project.commands(manifest).values().stream(),
                        DEFAULTS.stream().filter(tree::isFile))
                .flatMap(paths -> paths)
                .map(RepoPaths::normalize)
                .filter(path -> !path.isEmpty())
                .findFirst();
    }

    private static String exported(JsonNode exports) {
        return CONDITIONS.stream()
                .filter(exports::has)
                .findFirst()
                .map(condition -> exported(exports.path(condition)))
                .orElse(Json.text(exports));
    }
}
