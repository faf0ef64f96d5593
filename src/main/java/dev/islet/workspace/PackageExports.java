package dev.islet.workspace;

import dev.islet.document.Json;
import java.util.Comparator;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Node's rules for a manifest's {@code exports} and {@code imports}. */
public final class PackageExports {
    private PackageExports() {}

    /** @param subpath {@code .}, {@code ./name} or {@code #name} */
    public static Optional<String> resolve(JsonNode map, String subpath, Set<String> conditions) {
        boolean hasSubpaths = map.propertyNames().stream().anyMatch(key -> key.startsWith(".") || key.startsWith("#"));
        if (!hasSubpaths) {
            return subpath.equals(".") ? target(map, conditions) : Optional.empty();
        }
        if (map.has(subpath)) {
            return target(map.get(subpath), conditions);
        }
        return map.propertyNames().stream()
                .filter(key -> matches(key, subpath))
                .max(Comparator.comparingInt((String key) -> key.indexOf('*')).thenComparingInt(String::length))
                .flatMap(key -> {
                    int star = key.indexOf('*');
                    String matched = subpath.substring(star, subpath.length() - (key.length() - star - 1));
                    return target(map.get(key), conditions).map(path -> path.replace("*", matched));
                });
    }

    private static boolean matches(String key, String subpath) {
        int star = key.indexOf('*');
        return star >= 0
                && subpath.length() >= key.length()
                && subpath.startsWith(key.substring(0, star))
                && subpath.endsWith(key.substring(star + 1));
    }

    private static Optional<String> target(JsonNode node, Set<String> conditions) {
        if (node.isString()) {
            return Optional.of(node.stringValue());
        }
        Stream<JsonNode> choices = node.isArray()
                ? node.valueStream()
                : Json.filter(node, conditions::contains).valueStream();
        return choices.flatMap(choice -> target(choice, conditions).stream()).findFirst();
    }
}
