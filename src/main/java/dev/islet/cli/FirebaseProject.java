package dev.islet.cli;

import static java.util.Objects.requireNonNull;

import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.document.Text;
import dev.islet.inputs.FirebaseConfig;
import dev.islet.problem.CoreCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A firebase.json on disk, with the parts that it imports from other files filled in. */
record FirebaseProject(Path folder, ObjectNode config) {
    static FirebaseProject read(Path file) throws IOException {
        Path folder = requireNonNull(file.getParent());
        ObjectNode config = Syntax.of(file.toString(), CoreCode.INVALID_CONFIG).requireObject(parse(file));
        for (String part : List.of("functions", "hosting")) {
            if (config.path(part).isString()) {
                JsonNode imported = parse(folder.resolve(Json.text(config.path(part))));
                config.set(part, imported.size() == 1 && imported.has(part) ? imported.path(part) : imported);
            }
        }
        return new FirebaseProject(folder, config);
    }

    private static JsonNode parse(Path file) throws IOException {
        String text = Text.decode(Files.readAllBytes(file), file.toString());
        return text.isBlank()
                ? Json.object()
                : Json.parseWithComments(text, Syntax.of(file.toString(), CoreCode.INVALID_CONFIG));
    }

    /** The codebase whose source is this folder, by a firebase.json above it or where the command runs. */
    static Optional<ObjectNode> codebaseAt(Path source, Terminal terminal) throws IOException {
        List<Path> files = Stream.of(source, terminal.folder())
                .flatMap(start -> Stream.iterate(start, Objects::nonNull, Path::getParent))
                .map(dir -> dir.resolve("firebase.json"))
                .filter(file -> !file.startsWith(source) && Files.isRegularFile(file))
                .distinct()
                .toList();
        for (Path file : files) {
            FirebaseProject project = read(file);
            for (ObjectNode codebase : FirebaseConfig.codebases(project.config())) {
                if (isSame(project.sourceOf(codebase), source)) {
                    return Optional.of(codebase);
                }
            }
        }
        // A hook of a config with another name.
        String hooked = terminal.environment().get("RESOURCE_DIR");
        return hooked != null && isSame(Path.of(hooked), source) ? Optional.of(Json.object()) : Optional.empty();
    }

    private static boolean isSame(Path one, Path other) throws IOException {
        return Files.exists(one) && Files.isSameFile(one, other);
    }

    Path sourceOf(JsonNode codebase) {
        return folder.resolve(FirebaseConfig.source(codebase)).normalize();
    }
}
