package dev.islet.build;

import dev.islet.archive.Release;
import dev.islet.build.sandbox.BuildTool;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import java.util.Map;
import java.util.TreeMap;
import tools.jackson.databind.node.ObjectNode;

/**
 * All that can change a build's result beside its files and command. It is part of every cache key.
 *
 * @param repository where the files came from, so that no repository ever reads what another's scripts wrote
 * @param variables the job's own
 * @param sandboxed whether its processes really run in the sandbox
 */
public record BuildEnvironment(
        String repository, BuildSettings settings, Map<String, String> variables, boolean sandboxed) {
    public String key() {
        ObjectNode key = Json.object()
                .put("repository", repository)
                .put("release", Release.build())
                .put("machine", BuildTool.nodePackage())
                .put("sandbox", settings.sandbox().name())
                .put("sandboxed", sandboxed)
                .put("network", settings.network())
                .put("readable", settings.readablePaths().toString());
        new TreeMap<>(settings.environment()).forEach(key.putObject("environment")::put);
        key.set("variables", Json.object(variables));
        return JsonWriter.compact(key);
    }
}
