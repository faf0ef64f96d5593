package dev.islet.affected;

import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.lockfile.PackageSelectors;
import dev.islet.lockfile.VersionCatalogs;
import dev.islet.manager.PackageManagers;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The root's settings that speak of single packages, such as overrides. An artifact carries those of the names that it uses. */
final class DependencyRules {
    private static final List<String> BY_SELECTOR =
            List.of("overrides", "resolutions", "patchedDependencies", "dependenciesMeta");
    private static final List<String> ELSEWHERE = List.of("catalog", "catalogs", "packages", "workspaces");

    private final Workspace workspace;
    private final JsonNode settings;
    private final List<VersionCatalogs> catalogs;
    private final Map<String, List<String>> byName = new HashMap<>();

    DependencyRules(Workspace workspace) {
        this.workspace = workspace;
        String file = PackageManagers.of(workspace).facts().settingsFile();
        this.settings = isYaml(file)
                ? workspace.documents().yaml(workspace.pathOf(file)).orElseGet(Json::object)
                : Json.object();
        JsonNode manifest = workspace.rootProject().manifest();
        List<JsonNode> holders = List.of(settings, manifest, manifest.path("pnpm"), manifest.path("workspaces"));
        this.catalogs = holders.stream().map(VersionCatalogs::new).toList();
        holders.forEach(holder -> BY_SELECTOR.forEach(field -> add(field, "", holder.path(field))));
    }

    static boolean isYaml(String file) {
        return file.endsWith(".yaml") || file.endsWith(".yml");
    }

    /** Whether a field holds such rules, or lists the packages. */
    static boolean isPerPackage(String field) {
        return BY_SELECTOR.contains(field) || ELSEWHERE.contains(field);
    }

    private void add(String place, String outer, JsonNode rules) {
        rules.forEachEntry((selector, rule) -> {
            String subject = selector.equals(".") ? outer : PackageSelectors.subject(selector);
            if (rule.isObject() && place.startsWith("overrides")) {
                add(place + " " + selector, subject, rule);
                return;
            }
            String spec = Json.text(rule);
            // An override that removes a package goes wherever its parent does.
            byName.computeIfAbsent(
                            spec.equals("-") ? PackageSelectors.parent(selector).orElse(subject) : subject,
                            any -> new ArrayList<>())
                    .add(String.join(" ", place, selector, JsonWriter.compact(rule), meaningOf(subject, spec)));
        });
    }

    private String meaningOf(String name, String spec) {
        JsonNode manifest = workspace.rootProject().manifest();
        return spec.startsWith("$")
                ? DependencyKind.FIELDS.stream()
                        .map(kind -> Json.text(manifest.path(kind.field()).path(spec.substring(1))))
                        .collect(Collectors.joining(" "))
                : rangeOf(name, spec);
    }

    List<String> about(String name) {
        return byName.getOrDefault(name, List.of());
    }

    /** The range behind a spec that names a catalog. */
    String rangeOf(String name, String spec) {
        String range = spec;
        for (VersionCatalogs catalog : catalogs) {
            range = catalog.resolve(name, range);
        }
        return range;
    }

    /** The manager's YAML settings without the rules. */
    ObjectNode otherSettings() {
        return Json.filter(settings, field -> !isPerPackage(field));
    }
}
