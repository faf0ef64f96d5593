package dev.islet.isolate.manifest;

import dev.islet.app.start.DirectLine;
import dev.islet.document.Json;
import dev.islet.isolate.IsolationRequest;
import dev.islet.isolate.Option;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManagers;
import dev.islet.workspace.Project;
import java.util.Map;
import tools.jackson.databind.node.ObjectNode;

/** Manifests for a production install, with every package at its path. The root's own only starts the target. */
public final class InPlaceManifests extends ProductionManifests {
    @Override
    public void fitRoot(PrunedWorkspace cut, IsolationRequest request) {
        ObjectNode manifest = cut.rootManifest();
        if (request.rootOnlyFrames()) {
            manifest.remove(IsolationRequest.ROOTS_OWN_FIELDS).remove("bin");
        }
        // Platforms read the root's manifest alone.
        Json.setOrRemove(
                manifest,
                "engines",
                Json.shallowCopy(manifest.path("engines"))
                        .setAll(Json.shallowCopy(request.target().manifest().path("engines"))));
    }

    @Override
    public Map<String, String> scriptsOf(Project other, IsolationRequest request) {
        if (!other.dir().isEmpty()) {
            return other.scripts();
        }
        ManagerFacts own = PackageManagers.of(request.workspace()).facts();
        ManagerFacts manager = request.options().flag(Option.FORCE_NPM)
                ? PackageManagers.of(PackageManagers.standard()).facts()
                : PackageManagers.thatRunsScripts(own, request.options().isInstalled());
        boolean starts = request.edits().start().isPresent()
                || request.target().scripts().containsKey("start");
        return starts
                ? Map.of("start", DirectLine.entering(request.target().dir(), manager.runScript("start")))
                : Map.of();
    }
}
