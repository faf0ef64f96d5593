package dev.islet.manager.berry;

import dev.islet.document.Json;
import dev.islet.document.YamlWriter;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.lockfile.SettingReferences;
import dev.islet.lockfile.VersionCatalogs;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Npmrc;
import dev.islet.workspace.Workspace;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Carries .yarnrc.yml, and the release and plugins that it names, into a cut. */
final class BerrySettings {
    static final String FILE = ".yarnrc.yml";

    private BerrySettings() {}

    static ObjectNode read(Workspace workspace) {
        return workspace.settingsYaml(FILE);
    }

    static void write(PrunedWorkspace cut) {
        ObjectNode configured = read(cut.workspace());
        ObjectNode yarnrc = configured.deepCopy();
        new VersionCatalogs(configured).writeUsed(cut, yarnrc);
        UnaryOperator<String> ship = path -> cut.ship(RepoPaths.normalize(path), FILE);
        if (yarnrc.path("yarnPath").isString()) {
            yarnrc.put("yarnPath", ship.apply(Json.text(yarnrc.path("yarnPath"))));
        }
        if (yarnrc.path("plugins") instanceof ArrayNode plugins) {
            for (int i = 0; i < plugins.size(); i++) {
                if (plugins.get(i) instanceof ObjectNode plugin) {
                    plugin.put("path", ship.apply(Json.text(plugin.path("path"))));
                } else {
                    plugins.set(i, ship.apply(Json.text(plugins.get(i))));
                }
            }
        }
        new BerryReferences(new SettingReferences(cut, FILE)).carry(yarnrc);
        if (!yarnrc.isEmpty()) {
            cut.writeSettings(FILE, YamlWriter.write(yarnrc));
        }
    }

    static Map<String, String> registries(Workspace workspace) {
        Map<String, String> settings = new LinkedHashMap<>();
        JsonNode yarnrc = read(workspace);
        addRegistry(settings, "registry", yarnrc);
        yarnrc.path("npmScopes")
                .forEachEntry((scope, scoped) -> addRegistry(settings, Npmrc.registryKey(scope), scoped));
        yarnrc.path("npmRegistries").forEachEntry((url, scoped) -> addToken(settings, url, scoped));
        return settings;
    }

    private static void addRegistry(Map<String, String> settings, String key, JsonNode section) {
        String url = Json.text(section.path("npmRegistryServer"));
        settings.put(key, url);
        addToken(settings, url, section);
    }

    private static void addToken(Map<String, String> settings, String url, JsonNode section) {
        if (url.contains("//")) {
            String token = Json.text(section.path("npmAuthToken")).replaceFirst(":?-}$", "}");
            settings.put(url.substring(url.indexOf("//")).replaceFirst("/?$", "/") + ":_authToken", token);
        }
    }
}
