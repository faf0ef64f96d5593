package dev.islet.inputs;

import dev.islet.document.Json;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads what firebase.json says about functions. */
public final class FirebaseConfig {
    private FirebaseConfig() {}

    /** The config's own nodes, not copies. */
    public static List<ObjectNode> codebases(JsonNode config) {
        return oneOrMany(config.path("functions"))
                .filter(ObjectNode.class::isInstance)
                .map(ObjectNode.class::cast)
                .toList();
    }

    /** The hosting sites, which are one or a list too. */
    public static List<JsonNode> sites(JsonNode config) {
        return oneOrMany(config.path("hosting")).filter(JsonNode::isObject).toList();
    }

    private static Stream<JsonNode> oneOrMany(JsonNode part) {
        return part.isArray() ? part.valueStream() : Stream.of(part);
    }

    /** Whether a rewrite pins a function, which Firebase then deploys with the site. */
    public static boolean pinsFunctions(JsonNode site) {
        return site.path("rewrites")
                .valueStream()
                .anyMatch(rewrite -> Json.isTrue(rewrite.path("function").path("pinTag")));
    }

    /** An {@code ignore} of one's own replaces the default, which has node_modules. */
    public static boolean uploadsNodeModules(JsonNode codebase) {
        return codebase.has("ignore")
                && Json.strings(codebase.path("ignore")).stream()
                        .noneMatch(glob -> glob.matches("node_modules|\\*\\*/node_modules(/\\*\\*)?"));
    }

    /** A codebase's folder, from firebase.json's. */
    /** The major version of Node that a firebase.json above a package sets for it. */
    public static Optional<String> runtimeOf(Workspace workspace, String folder) {
        return RepoPaths.upwardsFrom(folder).stream()
                .flatMap(dir -> workspace.documents().config(RepoPaths.child(dir, "firebase.json")).stream()
                        .flatMap(config -> codebases(config).stream())
                        .filter(codebase -> RepoPaths.contains(folder, RepoPaths.resolve(dir, source(codebase)))))
                .map(codebase -> Json.text(codebase.path("runtime")))
                .filter(runtime -> runtime.startsWith("nodejs"))
                .map(runtime -> runtime.substring("nodejs".length()))
                .findFirst();
    }

    public static String source(JsonNode codebase) {
        return codebase.has("source") ? Json.text(codebase.path("source")) : "functions";
    }
}
