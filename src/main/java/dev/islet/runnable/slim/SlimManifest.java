package dev.islet.runnable.slim;

import dev.islet.app.AppStart;
import dev.islet.archive.ArtifactFile;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.script.ProgramCall;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Family;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A slim artifact's package.json. Nothing in it makes a package manager install before it starts the program. */
final class SlimManifest {
    private static final List<String> FOR_INSTALLS = List.of(
            "scripts",
            "workspaces",
            "devEngines",
            "devDependencies",
            "pnpm",
            "overrides",
            "resolutions",
            "patchedDependencies");

    private SlimManifest() {}

    /** @param ships whether a dependency does, by its name */
    static ArtifactFile of(JsonNode whole, AppStart start, Family family, Predicate<String> ships) {
        ObjectNode manifest = Json.shallowCopy(whole).remove(FOR_INSTALLS);
        // Bun's pin also names the runtime.
        if (!ProgramCall.runtimeOf(Objects.toString(start.command(), "")).equals(family.command())) {
            manifest.remove("packageManager");
        }
        for (DependencyKind kind : List.of(DependencyKind.PROD, DependencyKind.OPTIONAL)) {
            Json.setOrRemove(manifest, kind.field(), Json.filter(manifest.path(kind.field()), ships));
        }
        if (start.kind() == AppStart.Kind.SERVER) {
            manifest.putObject("scripts").put("start", start.command());
        }
        start.scripts()
                .forEach((name, line) -> manifest.withObjectProperty("scripts").put(name, line));
        return ArtifactFile.text(Workspace.MANIFEST, JsonWriter.pretty(manifest));
    }
}
