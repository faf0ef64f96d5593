package dev.islet.build;

import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import java.util.TreeMap;
import tools.jackson.databind.node.ObjectNode;

/** What of the machine and its settings can change a build's result. It is part of every cache key. */
public final class BuildSettingsKey {
    private BuildSettingsKey() {}

    public static String of(BuildSettings settings) {
        ObjectNode key = Json.object()
                .put("machine", Tool.nodePackage())
                .put("sandbox", settings.sandbox().name())
                .put("network", settings.network())
                .put("readable", settings.readablePaths().toString());
        new TreeMap<>(settings.environment()).forEach(key.putObject("environment")::put);
        return JsonWriter.compact(key);
    }
}
