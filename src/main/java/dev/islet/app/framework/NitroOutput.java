package dev.islet.app.framework;

import dev.islet.document.Json;
import dev.islet.source.RepoPaths;
import java.util.List;
import java.util.Optional;

/** The self-contained output of Nitro, on which Nuxt and TanStack Start build. */
final class NitroOutput {
    private NitroOutput() {}

    /** Empty for a preset that only a hosting platform can run. */
    static Optional<FrameworkOutput> of(BuiltApp app, String framework) {
        return app.outputWith(".output", "nitro.json").flatMap(output -> {
            String preset = app.documents()
                    .config(RepoPaths.child(output, "nitro.json"))
                    .map(facts -> Json.text(facts.path("preset")))
                    .orElse("");
            if (!app.has(output, "server/index.mjs")) {
                return Optional.of(FrameworkOutput.site(framework, RepoPaths.child(output, "public")))
                        .filter(site -> app.has(output, "public"));
            }
            String entry = RepoPaths.child(output, "server/index.mjs");
            List<String> commands = List.of("nuxt start", "nuxt preview", "nuxi start", "nuxi preview", "vinxi start");
            return Optional.of(FrameworkOutput.server(
                                    framework, output, (preset.equals("bun") ? "bun " : "node ") + app.word(entry))
                            .selfContained(
                                    new SelfContained(output, entry, commands, output, app.folder(), app.folder()))
                            .bundledBy())
                    .filter(server -> preset.matches("node[-_](server|cluster)|bun|"));
        });
    }
}
