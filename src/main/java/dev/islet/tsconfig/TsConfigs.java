package dev.islet.tsconfig;

import static java.util.Objects.requireNonNull;

import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.source.Entry;
import dev.islet.source.Reachable;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.PackageExports;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** Reads tsconfig files. A base that is missing counts as empty, since an install may bring it. */
public final class TsConfigs {
    private static final String CONFIG_DIR = "${configDir}";
    private static final List<String> COMPILER_PATHS = List.of("outDir", "baseUrl", "rootDirs", "typeRoots");
    private static final List<String> INPUT_PATHS = List.of("include", "files");
    private static final Set<String> CONDITIONS = Set.of("types", "require", "node", "default");
    private static final Pattern COMMENT = Pattern.compile("(?s)//[^\\n]*|/\\*.*?(\\*/|\\z)");
    private static final int LONGEST_CHAIN = 100;

    private final Documents documents;
    private final Map<String, Optional<TsConfig>> nearest = new HashMap<>();
    private final Map<String, JsonNode> parsed = new HashMap<>();
    private final Map<String, TsConfig> loaded = new HashMap<>();
    private final Map<String, Boolean> usesConfigDir = new HashMap<>();
    private final Map<String, String> packageDirsByName;

    /** A setting as written, and the file that wrote it. */
    private record Written(JsonNode value, String file) {}

    public TsConfigs(Documents documents, Map<String, String> packageDirsByName) {
        this.documents = documents;
        this.packageDirsByName = packageDirsByName;
    }

    /**
     * The folder that a package compiles into. Only {@code tsconfigPath} is from the package. If the package has no file at
     * {@code tsconfigPath}, the nearest tsconfig.json above it counts, as long as it writes into the package.
     */
    public static Optional<String> outDir(
            Documents documents, String packageDir, String tsconfigPath, Map<String, String> packageDirsByName) {
        TsConfigs configs = new TsConfigs(documents, packageDirsByName);
        return Stream.concat(
                        Stream.of(RepoPaths.resolve(packageDir, tsconfigPath)),
                        RepoPaths.upwardsFrom(packageDir).stream())
                .flatMap(path -> configs.projectFile(path).stream())
                .findFirst()
                .flatMap(file -> configs.load(file).setting("outDir").stream().findFirst())
                .filter(folder -> RepoPaths.contains(packageDir, folder));
    }

    /** The config files that {@code tsc -b} reaches from a project through references, itself left out. */
    public static Set<String> referencedFrom(Documents documents, String project) {
        TsConfigs configs = new TsConfigs(documents, Map.of());
        return Reachable.from(
                configs.projectFile(project).map(configs::referencesOf).orElse(List.of()),
                file -> configs.referencesOf(file).stream());
    }

    /** The tsconfig.json that a runtime applies to the files of a folder. */
    public Optional<TsConfig> nearest(String folder) {
        if (!nearest.containsKey(folder)) {
            Optional<TsConfig> known = firstFile(
                            RepoPaths.child(folder, "tsconfig.json"), RepoPaths.child(folder, "jsconfig.json"))
                    .map(this::load)
                    .or(() -> folder.isEmpty() ? Optional.empty() : nearest(RepoPaths.parent(folder)));
            nearest.put(folder, known);
        }
        return requireNonNull(nearest.get(folder));
    }

    /** A project is named by its config file or by the folder that holds tsconfig.json. */
    public Optional<String> projectFile(String path) {
        return firstFile(path, RepoPaths.child(path, "tsconfig.json"));
    }

    public TsConfig load(String file) {
        if (!loaded.containsKey(file)) {
            loaded.put(file, merge(file));
        }
        return requireNonNull(loaded.get(file));
    }

    private TsConfig merge(String file) {
        Set<String> chain = new LinkedHashSet<>();
        Map<String, Written> written = new HashMap<>();
        collect(file, chain, written);
        String configDir = RepoPaths.parent(file);
        Map<String, List<String>> settings = new HashMap<>();
        written.forEach((name, setting) ->
                settings.put(name, resolveAll(setting.value(), RepoPaths.parent(setting.file()), configDir)));
        String aliasing = aliasingOf(file, written);
        Map<String, List<String>> aliases =
                aliasing.equals(file) ? new LinkedHashMap<>() : load(aliasing).aliases();
        Written paths = written.get("paths");
        if (paths != null && aliasing.equals(file)) {
            String base = settings.getOrDefault("baseUrl", List.of()).stream()
                    .findFirst()
                    .orElse(RepoPaths.parent(paths.file()));
            paths.value().forEachEntry((alias, targets) -> aliases.put(alias, resolveAll(targets, base, configDir)));
        }
        return new TsConfig(chain, settings, aliases, aliasing, referencesOf(file));
    }

    /** A base with an alias for every package is resolved once, and not once for each package that extends it. */
    private String aliasingOf(String file, Map<String, Written> written) {
        List<String> writers = Stream.of("paths", "baseUrl")
                .flatMap(name -> Stream.ofNullable(written.get(name)))
                .map(Written::file)
                .distinct()
                .toList();
        // That variable stands for the folder of the first file, so nothing can be shared.
        boolean shared = writers.size() == 1
                && !usesConfigDir.computeIfAbsent(
                        writers.get(0), writer -> read(writer).toString().contains(CONFIG_DIR));
        return shared ? writers.get(0) : file;
    }

    /** Visits the strongest file first, so the first value of each setting stands; a null there unsets it. */
    private void collect(String file, Set<String> chain, Map<String, Written> written) {
        if (chain.size() >= LONGEST_CHAIN || !chain.add(file)) {
            return;
        }
        JsonNode config = read(file);
        String folder = RepoPaths.parent(file);
        BiConsumer<JsonNode, String> take = (holder, name) -> {
            if (holder.has(name)) {
                written.putIfAbsent(name, new Written(holder.path(name), file));
            }
        };
        COMPILER_PATHS.forEach(name -> take.accept(config.path("compilerOptions"), name));
        take.accept(config.path("compilerOptions"), "paths");
        INPUT_PATHS.forEach(name -> take.accept(config, name));
        List<String> bases = new ArrayList<>(Json.strings(config.path("extends")));
        Collections.reverse(bases);
        bases.forEach(base -> findBase(folder, base).ifPresent(found -> collect(found, chain, written)));
    }

    private static List<String> resolveAll(JsonNode paths, String folder, String configDir) {
        return Json.strings(paths).stream()
                .filter(path -> !path.startsWith("/"))
                .map(path -> path.startsWith(CONFIG_DIR)
                        ? RepoPaths.resolve(configDir, path.substring(CONFIG_DIR.length()))
                        : RepoPaths.resolve(folder, path))
                .toList();
    }

    private List<String> referencesOf(String file) {
        return read(file)
                .path("references")
                .valueStream()
                .flatMap(reference -> projectFile(referencedPath(file, reference)).stream())
                .toList();
    }

    public static String referencedPath(String file, JsonNode reference) {
        return RepoPaths.resolve(RepoPaths.parent(file), Json.text(reference.path("path")));
    }

    private Optional<String> findBase(String folder, String specifier) {
        if (specifier.startsWith(".")) {
            String path = RepoPaths.resolve(folder, specifier);
            return firstFile(path, path + ".json");
        }
        String name = NameAndSpec.packageOf(specifier);
        String subpath = RepoPaths.below(name, specifier);
        Stream<String> installed =
                RepoPaths.upwardsFrom(folder).stream().map(above -> RepoPaths.child(above, "node_modules/" + name));
        return Stream.concat(Stream.ofNullable(packageDirsByName.get(name)), installed)
                .flatMap(dir -> findInPackage(dir, subpath).stream())
                .findFirst();
    }

    private Optional<String> findInPackage(String dir, String subpath) {
        JsonNode manifest = read(RepoPaths.child(dir, "package.json"));
        String exported = PackageExports.resolve(
                        manifest.path("exports"), subpath.isEmpty() ? "." : "./" + subpath, CONDITIONS)
                .orElse("");
        String named = subpath.isEmpty() ? Json.text(manifest.path("tsconfig")) : subpath;
        String path = RepoPaths.resolve(dir, exported.endsWith(".json") ? exported : named);
        return firstFile(path, path + ".json", RepoPaths.child(path, "tsconfig.json"));
    }

    private Optional<String> firstFile(String... paths) {
        return Stream.of(paths)
                .filter(path -> !RepoPaths.leavesRoot(path))
                .flatMap(path -> documents.tree().resolve(path).stream())
                .filter(Entry::isFile)
                .map(Entry::path)
                .findFirst();
    }

    public JsonNode read(String file) {
        return parsed.computeIfAbsent(file, this::parse);
    }

    private JsonNode parse(String file) {
        try {
            return documents.config(file).orElseGet(Json::object);
        } catch (IsletException e) {
            // To tsc, a file with nothing but comments is valid.
            if (e.is(CoreCode.INVALID_CONFIG)
                    && COMMENT.matcher(documents.looseText(file).orElseThrow())
                            .replaceAll("")
                            .isBlank()) {
                return Json.object();
            }
            throw e;
        }
    }

    /** A tsconfig's text with its references to these projects alone; empty if it has no others. */
    public Optional<String> withReferencesTo(String file, Predicate<String> kept) {
        JsonNode config = read(file);
        ArrayNode references = JsonNodeFactory.instance.arrayNode();
        for (JsonNode reference : config.path("references")) {
            projectFile(referencedPath(file, reference)).filter(kept).ifPresent(project -> references.add(reference));
        }
        return references.size() == config.path("references").size()
                ? Optional.empty()
                : Optional.of(JsonWriter.pretty(Json.shallowCopy(config).set("references", references)));
    }
}
