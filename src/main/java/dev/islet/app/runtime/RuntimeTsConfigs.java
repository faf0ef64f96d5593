package dev.islet.app.runtime;

import static java.util.Objects.requireNonNull;

import dev.islet.app.framework.BuiltApp;
import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.source.RepoPaths;
import dev.islet.tsconfig.TsConfigs;
import dev.islet.workspace.NameAndSpec;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** The tsconfig files that a runtime reads, with all that they extend. Paths are from the repository's root. */
public final class RuntimeTsConfigs {
    private final Documents documents;

    /** Each file, and the folder from which its {@code paths} start if that isn't its own. */
    private final Map<String, Optional<String>> files = new TreeMap<>();

    RuntimeTsConfigs(BuiltApp app, Set<String> compiled) {
        this.documents = app.documents();
        TsConfigs configs = new TsConfigs(documents, app.workspace().foldersByName());
        Stream.concat(
                        compiled.stream().map(RepoPaths::parent),
                        compiled.isEmpty() ? Stream.of() : Stream.of(app.base()))
                .distinct()
                .flatMap(folder -> configs.nearest(folder).stream())
                .forEach(config -> config.chain()
                        .forEach(file -> files.putIfAbsent(
                                file, config.setting("baseUrl").stream().findFirst())));
    }

    public Set<String> files() {
        return files.keySet();
    }

    /** For each file, the packages whose configs it extends. */
    Map<String, List<String>> packages() {
        Map<String, List<String>> packages = new TreeMap<>();
        files().forEach(file -> packages.put(
                file,
                Json.strings(read(file).path("extends")).stream()
                        .filter(base -> !base.startsWith("."))
                        .map(NameAndSpec::packageOf)
                        .toList()));
        return packages;
    }

    private ObjectNode read(String file) {
        return Json.shallowCopy(new TsConfigs(documents, Map.of()).read(file));
    }

    /** A file's text with its paths as they must read in the artifact; empty if they all still hold. */
    public Optional<String> relocated(String file, UnaryOperator<String> placeOf) {
        ObjectNode written = read(file);
        ObjectNode config = written.deepCopy();
        String folder = RepoPaths.parent(file);
        String place = RepoPaths.parent(placeOf.apply(file));
        BiFunction<String, String, String> move = (path, base) -> {
            String from = base.equals(folder) ? place : placeOf.apply(base);
            String moved = placeOf.apply(RepoPaths.resolve(base, path));
            return path.contains("${") || RepoPaths.resolve(from, path).equals(moved)
                    ? path
                    : RepoPaths.relative(from, moved).replaceFirst("^(?!\\.\\.?(/|$))", "./");
        };
        List<String> bases = Json.strings(config.path("extends")).stream()
                // The ending decides whether the file collides with one of the target's.
                .map(base -> !base.startsWith(".")
                                || base.endsWith(".json")
                                || !files.containsKey(RepoPaths.resolve(folder, base + ".json"))
                        ? base
                        : base + ".json")
                .map(base -> base.startsWith(".") ? move.apply(base, folder) : base)
                .toList();
        if (config.has("extends") && !bases.isEmpty()) {
            config.set(
                    "extends",
                    config.get("extends").isArray()
                            ? Json.array(bases)
                            : Json.array(bases).get(0));
        }
        if (config.path("compilerOptions") instanceof ObjectNode options) {
            if (options.path("baseUrl").isString()) {
                options.put("baseUrl", move.apply(Json.text(options.get("baseUrl")), folder));
            }
            String base = requireNonNull(files.get(file)).orElse(folder);
            Json.shallowCopy(options.path("paths"))
                    .forEachEntry((alias, paths) -> options.withObjectProperty("paths")
                            .set(
                                    alias,
                                    Json.array(Json.strings(paths).stream()
                                            .map(path -> move.apply(path, base))
                                            .toList())));
        }
        return config.equals(written) ? Optional.empty() : Optional.of(JsonWriter.pretty(config));
    }
}
