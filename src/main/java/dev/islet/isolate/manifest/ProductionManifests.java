package dev.islet.isolate.manifest;

import dev.islet.document.Json;
import dev.islet.isolate.IsolationRequest;
import dev.islet.isolate.Option;
import dev.islet.isolate.PatchPackage;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Problem;
import dev.islet.problem.Suggestions;
import dev.islet.script.ShellScript;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Project;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** Manifests for a production install and {@code start}, with the target's at the root. */
public sealed class ProductionManifests implements ManifestRules permits InPlaceManifests {
    /** A build may write above its package, and that folder is now beside package.json. */
    @Override
    public void fitRoot(PrunedWorkspace cut, IsolationRequest request) {
        ObjectNode manifest = cut.rootManifest();
        if (request.subproject().isPresent()) {
            manifest.remove(IsolationRequest.ROOTS_OWN_FIELDS);
        }
        request.edits()
                .main()
                .or(() -> Optional.of(Json.text(manifest.path("main"))).filter(main -> main.contains("../")))
                .ifPresent(main -> manifest.put(
                        "main", cut.places().rewrite(main, request.target().dir(), "")));
    }

    @Override
    public boolean heeds(String runtimesField) {
        return runtimesField.equals("engines");
    }

    @Override
    public Map<String, String> scriptsOfTarget(PrunedWorkspace cut, IsolationRequest request) {
        Map<String, String> scripts = request.application().scripts();
        Optional<String> start = request.edits().start();
        for (Option option : List.of(Option.PICK_FROM_SCRIPTS, Option.OMIT_FROM_SCRIPTS)) {
            request.options().list(option).orElse(List.of()).stream()
                    .filter(name -> !scripts.containsKey(name) && !(name.equals("start") && start.isPresent()))
                    .forEach(name -> cut.warn(Problem.of(
                                    CoreCode.UNKNOWN_SCRIPT,
                                    option.key() + " names \"" + name + "\", which is no script of "
                                            + request.target().label() + ".")
                            .withHint(Suggestions.didYouMean(name, scripts.keySet()))));
        }
        start.ifPresent(command -> {
            scripts.remove("prestart");
            scripts.put("start", command);
        });
        return scripts;
    }

    /** Google's buildpacks would run "build" or "gcp-build", without the tools for it. */
    @Override
    public boolean keepsDevelopmentScripts() {
        return false;
    }

    @Override
    public boolean shipsNamed(Project project, String path) {
        return true;
    }

    @Override
    public String relocated(String script, LockedPackage node, PrunedWorkspace cut, IsolationRequest request) {
        return ShellScript.withPathsOutside(script, path -> {
            // A word that names nothing may be a path from some other folder.
            String named = RepoPaths.resolve(node.location(), path);
            boolean exists = request.edits().outputsNamed().contains(path)
                    || (!RepoPaths.leavesRoot(cut.workspace().pathOf(named))
                            && Stream.of("", ".js")
                                    .anyMatch(ending -> cut.workspace()
                                            .tree()
                                            .find(cut.workspace().pathOf(named) + ending)
                                            .isPresent()));
            return exists && !named.isEmpty() ? cut.places().rewrite(path, node.location(), cut.dirOf(node)) : path;
        });
    }

    @Override
    public String carryPatches(PatchPackage patchPackage, PrunedWorkspace cut) {
        patchPackage.carryToRoot(cut);
        return "";
    }
}
