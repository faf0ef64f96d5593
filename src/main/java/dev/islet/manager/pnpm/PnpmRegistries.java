package dev.islet.manager.pnpm;

import dev.islet.document.Json;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Npmrc;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/**
 * The registries in pnpm-workspace.yaml, which may be keyed by scope, by name or by URL.
 *
 * @param settings under their keys in .npmrc
 * @param byPrefix those that a dependency names before its range, as in {@code work:^1}
 */
record PnpmRegistries(Map<String, String> settings, Map<String, String> byPrefix) {
    private static final Pattern NAMED_VERSION =
            Pattern.compile("(?!runtime:|file:)([A-Za-z][\\w.-]*):(\\d+\\.\\d+\\.\\d+[\\w.+-]*)");

    static PnpmRegistries in(JsonNode yaml) {
        Map<String, String> settings = new LinkedHashMap<>(Map.of("registry", Json.text(yaml.path("registry"))));
        Map<String, String> byPrefix = new HashMap<>(Json.stringMap(yaml.path("namedRegistries")));
        yaml.path("registries").properties().forEach(entry -> {
            boolean byUrl = entry.getKey().contains("://");
            for (String scope : byUrl ? Json.strings(entry.getValue().path("scopes")) : List.of(entry.getKey())) {
                settings.put(
                        scope.matches("default|@") ? "registry" : Npmrc.registryKey(scope),
                        byUrl ? entry.getKey() : Json.text(entry.getValue()));
            }
            Json.strings(entry.getValue().path("prefix")).forEach(prefix -> byPrefix.put(prefix, entry.getKey()));
        });
        return new PnpmRegistries(settings, byPrefix);
    }

    /** The registry's name and the version, for a package that is locked as {@code foo@work:1.0.0}. */
    static Optional<NameAndSpec> named(DependencyPath path) {
        Matcher named = NAMED_VERSION.matcher(path.release().spec());
        return named.matches() ? Optional.of(new NameAndSpec(named.group(1), named.group(2))) : Optional.empty();
    }
}
