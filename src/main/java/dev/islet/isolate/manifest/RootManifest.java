package dev.islet.isolate.manifest;

import dev.islet.document.Json;
import dev.islet.isolate.Option;
import dev.islet.isolate.ResolvedRequest;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Manager;
import java.util.List;
import tools.jackson.databind.node.ObjectNode;

/** Gives the artifact's root manifest what only the workspace root's said about the manager and Node. */
public final class RootManifest {
    private static final String MANAGER = "packageManager";
    private static final String DEV_ENGINES = "devEngines";

    private RootManifest() {}

    static void complete(PrunedWorkspace cut, ResolvedRequest resolution, ManifestRules rules) {
        ObjectNode manifest = cut.rootManifest();
        Manager manager = cut.workspace().manager();
        if (cut.places().rootMoved()) {
            cut.carryRootSettings(MANAGER);
            Json.setOrRemove(
                    manifest,
                    "engines",
                    Json.shallowCopy(cut.rootSetting("engines")).setAll(Json.shallowCopy(manifest.path("engines"))));
            Json.setOrRemove(manifest, "volta", Json.filter(manifest.path("volta"), tool -> !tool.equals("extends")));
            // A runtime for development stays only where the lockfile installs it.
            boolean installsRuntime = cut.graph().edges(cut.graph().root()).stream()
                    .anyMatch(edge ->
                            edge.kind() == DependencyKind.DEV && edge.spec().startsWith("runtime:"));
            ObjectNode devEngines =
                    Json.filter(manifest.path(DEV_ENGINES), engine -> engine.equals("runtime") && installsRuntime);
            Json.setOrRemove(
                    manifest,
                    DEV_ENGINES,
                    devEngines.setAll(Json.filter(cut.rootSetting(DEV_ENGINES), MANAGER::equals)));
        }
        DownloadedRuntimes.dropUnlocked(cut, resolution, rules);
        rules.fitRoot(cut, resolution.request());
        if (cut.workspace().isRush()) {
            manifest.put(MANAGER, manager.toString());
        }
        if (resolution.convertsToNpm() || resolution.options().flag(Option.OMIT_PACKAGE_MANAGER)) {
            manifest.remove(MANAGER);
            Json.setOrRemove(
                    manifest, DEV_ENGINES, Json.filter(manifest.path(DEV_ENGINES), engine -> !engine.equals(MANAGER)));
        }
        if (resolution.convertsToNpm()) {
            // Buildpacks choose their manager by these, and some repositories use them to keep npm out.
            Json.setOrRemove(
                    manifest,
                    "engines",
                    Json.filter(
                            manifest.path("engines"),
                            engine -> !List.of("npm", "pnpm", "yarn").contains(engine)));
        }
    }
}
