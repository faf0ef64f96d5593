package dev.islet.app.framework;

import dev.islet.document.Json;
import dev.islet.source.RepoPaths;
import java.util.Optional;
import java.util.stream.Stream;

/** NestJS. Its entry moves with the sources' common root, as to dist/src/main.js or dist/apps/api/main.js. */
final class NestJs implements Framework {
    @Override
    public Optional<FrameworkOutput> recognise(BuiltApp app) {
        if (!app.mayUse("@nestjs/core")) {
            return Optional.empty();
        }
        String name = app.documents()
                .config(RepoPaths.child(app.base(), "nest-cli.json"))
                .map(config -> RepoPaths.name(Json.text(config.path("entryFile"))))
                .filter(entry -> !entry.isEmpty())
                .orElse("main");
        boolean ownManifest = app.folder().equals(app.base()) && app.target().declares("@nestjs/core");
        boolean importsNest = app.documents()
                .looseText(RepoPaths.child(app.folder(), "src/" + name + ".ts"))
                .filter(source -> source.contains("@nestjs/"))
                .isPresent();
        return Stream.of(name + ".js", name + ".cjs", name + ".mjs")
                .filter(file -> ownManifest || importsNest)
                .flatMap(file -> app
                        .outputWith("dist", file)
                        .map(dist -> FrameworkOutput.server("nest", dist, app.node(dist, file)))
                        .stream())
                .findFirst();
    }
}
