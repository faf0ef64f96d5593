package dev.islet.pipeline;

import dev.islet.app.AppStart;
import dev.islet.app.start.DirectLine;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.ShippedPackages;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManagers;
import dev.islet.spec.ArtifactSpec;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Reports {@code start.scripts}: lines that run an artifact's scripts from its root, with nothing more to set up. */
final class ScriptLines {
    private static final String COMMANDS = "node_modules/.bin";

    private ScriptLines() {}

    static ArtifactPlan addedTo(ArtifactPlan plan, ArtifactSpec spec) {
        AppStart start = plan.start();
        if (!plan.contents().layout().holdsAProgram() || start.kind() == AppStart.Kind.SITE) {
            return plan;
        }
        ShippedPackages files = new ShippedPackages(plan.files());
        Map<String, String> lines = new LinkedHashMap<>();
        if (spec.startsDirectly() && start.command() != null) {
            lines.put("start", start.command());
            lines.putAll(start.scripts());
            lines.replaceAll((name, line) ->
                    files.has(COMMANDS) ? "export PATH=\"$PWD/" + COMMANDS + ":$PATH\" && " + line : line);
        } else {
            ManagerFacts runner = PackageManagers.thatRunsScripts(
                    PackageManagers.of(spec.manager()).facts(), spec.installed());
            String place = plan.contents().packages().get(0).artifactDir();
            Stream.concat(Stream.of("start"), spec.scripts().stream())
                    .filter(files.manifestOf(place).path("scripts")::has)
                    .forEach(name -> lines.put(
                            name, DirectLine.entering(name.equals("start") ? "" : place, runner.runScript(name))));
        }
        return plan.withStart(start.withScripts(lines));
    }
}
