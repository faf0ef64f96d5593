package dev.islet.isolate.manifest;

import dev.islet.document.Json;
import dev.islet.isolate.Option;
import dev.islet.isolate.ResolvedRequest;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.lockfile.SettingReferences;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManagers;
import dev.islet.workspace.Workspace;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Keeps manifests from asking for the download of a runtime that the artifact's lockfile doesn't have. */
final class DownloadedRuntimes {
    private static final String RUNTIME = "runtime";

    private DownloadedRuntimes() {}

    static void dropUnlocked(PrunedWorkspace cut, ResolvedRequest resolution, ManifestRules rules) {
        if (!PackageManagers.of(cut.workspace()).facts().has(ManagerFacts.Trait.LOCKS_RUNTIMES)
                || resolution.options().flag(Option.EXCLUDE_LOCKFILE)) {
            return;
        }
        for (LockedPackage node : cut.graph().workspaceNodes()) {
            for (String field : List.of("engines", "devEngines")) {
                JsonNode runtimes = cut.manifest(node).path(field).path(RUNTIME);
                List<JsonNode> all = runtimes.isArray() ? runtimes.valueStream().toList() : List.of(runtimes);
                List<JsonNode> lost = all.stream()
                        .filter(runtime -> Json.text(runtime.path("onFail")).equals("download"))
                        .filter(runtime -> resolution.convertsToNpm()
                                || cut.graph()
                                        .edge(node, Json.text(runtime.path("name")))
                                        .isEmpty())
                        .toList();
                if (!lost.isEmpty()) {
                    ObjectNode engines = Json.shallowCopy(cut.manifest(node).path(field));
                    ArrayNode kept = engines.arrayNode();
                    all.stream().filter(runtime -> !lost.contains(runtime)).forEach(kept::add);
                    Json.setOrRemove(engines, RUNTIME, kept);
                    Json.setOrRemove(cut.manifest(node), field, engines);
                }
                if (node.equals(cut.graph().root()) && rules.heeds(field)) {
                    lost.forEach(runtime -> warn(cut, field, runtime));
                }
            }
        }
    }

    private static void warn(PrunedWorkspace cut, String field, JsonNode runtime) {
        String release = Json.text(runtime.path("name")) + " " + Json.text(runtime.path("version"));
        new SettingReferences(cut, Workspace.MANIFEST)
                .leftOut(
                        field + "." + RUNTIME,
                        "the artifact's lockfile doesn't have " + release,
                        "Provide " + release + " where the artifact is installed.");
    }
}
