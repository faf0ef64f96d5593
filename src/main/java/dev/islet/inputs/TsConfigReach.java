package dev.islet.inputs;

import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.source.RepoPaths;
import dev.islet.tsconfig.TsConfig;
import dev.islet.tsconfig.TsConfigs;
import dev.islet.workspace.Workspace;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** What tsconfig files name. A base with an alias for every package is read once, not once for each package that extends it. */
final class TsConfigReach {
    private static final List<String> OWN_OPTIONS = List.of("paths", "baseUrl", "rootDirs", "typeRoots");
    private static final List<String> INPUTS = List.of("include", "files");

    /**
     * Paths are from the repository's root.
     *
     * @param chain the file and all that it extends
     * @param packages the names of the packages whose configs those extend
     * @param inputs the files, folders and globs that it compiles
     * @param compilesItsFolder whether it names no files, and so takes all
     * @param aliasing the config that says where its imports lead, if any has {@code paths} or {@code baseUrl}
     */
    record Named(
            Set<String> chain,
            Set<String> packages,
            List<String> inputs,
            boolean compilesItsFolder,
            List<String> references,
            Optional<String> aliasing) {}

    private final TsConfigs configs;
    private final Map<String, TsConfig> loaded = new HashMap<>();
    private final Map<List<String>, List<String>> candidates = new HashMap<>();
    private final Map<String, Named> named = new HashMap<>();
    private final Map<String, Boolean> usesConfigDir = new HashMap<>();

    TsConfigReach(Workspace workspace) {
        this.configs = new TsConfigs(workspace.documents(), workspace.foldersByName());
    }

    /** The config that holds for a folder without one of its own. */
    Optional<String> nearest(String folder) {
        return RepoPaths.upwardsFrom(folder).stream()
                .flatMap(above -> Stream.of("tsconfig.json", "jsconfig.json", "tsconfig.base.json")
                        .flatMap(name -> configs.projectFile(RepoPaths.child(above, name)).stream()))
                .findFirst();
    }

    Optional<String> projectFile(String path) {
        return configs.projectFile(path);
    }

    /** The paths that an import may mean by a config's aliases. */
    List<String> candidates(String config, String specifier) {
        return candidates.computeIfAbsent(
                List.of(config, specifier), any -> load(config).candidatesFor(specifier));
    }

    Named of(String file) {
        return named.computeIfAbsent(file, this::read);
    }

    private Named read(String file) {
        Set<String> chain = new LinkedHashSet<>();
        Map<String, List<String>> inputs = new HashMap<>();
        String base = file;
        for (Optional<String> next = plainBaseOf(base); next.isPresent() && chain.add(base); next = plainBaseOf(base)) {
            String folder = RepoPaths.parent(base);
            Json.filter(configs.read(base), INPUTS::contains)
                    .forEachEntry((name, paths) -> inputs.putIfAbsent(
                            name,
                            Json.strings(paths).stream()
                                    .map(path -> RepoPaths.resolve(folder, path))
                                    .toList()));
            base = next.get();
        }
        // That variable stands for the folder of the first file, so nothing can be shared.
        boolean shared =
                Stream.concat(chain.stream(), load(base).chain().stream()).noneMatch(this::usesConfigDir);
        String holder = shared ? base : file;
        TsConfig config = load(holder);
        if (!shared) {
            inputs.clear();
        }
        chain.addAll(config.chain());
        boolean namesFiles = !inputs.isEmpty() || INPUTS.stream().anyMatch(config.settings()::containsKey);
        Stream.of("include", "files", "rootDirs", "typeRoots")
                .forEach(name -> inputs.putIfAbsent(name, config.setting(name)));
        Stream<String> references = configs.read(file)
                .path("references")
                .valueStream()
                .map(reference -> TsConfigs.referencedPath(file, reference))
                .map(path -> path.endsWith(".json") ? path : RepoPaths.child(path, "tsconfig.json"));

        return new Named(
                chain,
                chain.stream()
                        .flatMap(link -> Json.strings(configs.read(link).path("extends")).stream())
                        .filter(name -> !name.startsWith("."))
                        .collect(Collectors.toSet()),
                inputs.values().stream().flatMap(List::stream).toList(),
                !namesFiles,
                references.toList(),
                Optional.of(holder)
                        .filter(any -> !config.aliases().isEmpty()
                                || !config.setting("baseUrl").isEmpty()));
    }

    /** The one file that a config extends by its path, if it leaves the resolution of imports to that file. */
    private Optional<String> plainBaseOf(String file) {
        JsonNode config = configs.read(file);
        return Optional.of(Json.text(config.path("extends")))
                .filter(base -> base.startsWith(".") && base.endsWith(".json"))
                .filter(base -> OWN_OPTIONS.stream().noneMatch(config.path("compilerOptions")::has))
                .flatMap(base -> configs.projectFile(RepoPaths.resolve(RepoPaths.parent(file), base)));
    }

    private TsConfig load(String file) {
        return loaded.computeIfAbsent(file, configs::load);
    }

    private boolean usesConfigDir(String file) {
        return usesConfigDir.computeIfAbsent(
                file, any -> JsonWriter.compact(configs.read(file)).contains("${configDir}"));
    }
}
