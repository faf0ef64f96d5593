package dev.islet.cli;

import dev.islet.Isolation;
import dev.islet.archive.ArtifactFile;
import dev.islet.document.ContentCache;
import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.isolate.Selection;
import dev.islet.pack.Glob;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.source.DirectoryTree;
import dev.islet.source.RepoPaths;
import dev.islet.tsconfig.TsConfig;
import dev.islet.tsconfig.TsConfigs;
import dev.islet.workspace.Workspace;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Finds the settings by which a checkout's own tools would take the folder that Islet wrote for more of their sources. */
final class OutputFolderReaders {
    private static final Pattern TSCONFIG = Pattern.compile("tsconfig(?!\\.base\\.)(\\..+)?\\.json");
    /** The compiler's wildcards pass over these folders. */
    private static final Pattern NEVER_MATCHED = Pattern.compile("(^|/)(\\.|node_modules/)");

    private final Workspace workspace;
    private final TsConfigs configs;
    private final String folder;
    private final List<String> written;

    private OutputFolderReaders(Workspace workspace, String folder, List<ArtifactFile> files) {
        this.workspace = workspace;
        this.configs = new TsConfigs(workspace.documents(), workspace.foldersByName());
        this.folder = folder;
        this.written =
                files.stream().map(file -> RepoPaths.child(folder, file.path())).toList();
    }

    /** @param output the folder with the artifact's files, once they are written */
    static List<Problem> warnings(Selection selection, Isolation isolation, Path output) {
        Workspace workspace = selection.workspace();
        Path repository = isolation
                .packageFolder()
                .resolve(RepoPaths.relative(workspace.pathOf(selection.dir()), ""))
                .normalize();
        String folder = RepoPaths.normalize(repository.relativize(output).toString());
        if (RepoPaths.leavesRoot(folder)) {
            return List.of();
        }
        OutputFolderReaders readers =
                new OutputFolderReaders(workspace, folder, isolation.plan().files());
        return Stream.concat(readers.compilers(), readers.packageManager(repository).stream())
                .toList();
    }

    private Stream<Problem> compilers() {
        Map<String, TsConfig> above = new LinkedHashMap<>();
        RepoPaths.upwardsFrom(RepoPaths.parent(folder)).stream()
                .flatMap(dir -> workspace.tree().list(dir).stream())
                .filter(entry ->
                        entry.isFile() && TSCONFIG.matcher(entry.name()).matches())
                .forEach(entry -> load(entry.path()).ifPresent(config -> above.put(entry.path(), config)));
        return above.entrySet().stream()
                .filter(config -> !isOnlyExtended(config.getKey(), above))
                .flatMap(config -> compiling(config.getKey(), config.getValue()).stream());
    }

    /** The artifact is written by now, and a config that the compiler can't read either is no reason to fail. */
    private Optional<TsConfig> load(String file) {
        try {
            return Optional.of(configs.load(file));
        } catch (IsletException unreadable) {
            return Optional.empty();
        }
    }

    /** Whether a config is there for those further down to extend, and no script compiles with it. */
    private boolean isOnlyExtended(String file, Map<String, TsConfig> all) {
        String dir = RepoPaths.parent(file);
        return all.entrySet().stream()
                        .anyMatch(other -> !RepoPaths.parent(other.getKey()).equals(dir)
                                && other.getValue().chain().contains(file))
                && workspace.holding(file).stream()
                        .flatMap(project -> project.scripts().values().stream())
                        .noneMatch(script -> script.matches("(?s).*\\b(tsc|tsgo)\\b.*"));
    }

    private Optional<Problem> compiling(String file, TsConfig config) {
        String dir = RepoPaths.parent(file);
        boolean listsSources =
                config.settings().containsKey("include") || config.settings().containsKey("files");
        List<Glob> included = (listsSources ? config.setting("include") : List.of(dir))
                .stream()
                        .map(pattern -> Glob.compile(
                                RepoPaths.name(pattern).matches(".*[.*?].*") && !pattern.equals(dir)
                                        ? pattern
                                        : RepoPaths.child(pattern, "**/*")))
                        .toList();
        List<String> exclude = excludedBy(file, config);
        List<Glob> excluded = exclude.stream().map(Glob::compile).toList();
        String sources = takesJavaScript(config) ? ".*\\.([cm]?[jt]s|[jt]sx)" : ".*\\.([cm]?ts|tsx)";
        return written.stream()
                .filter(path -> path.matches(sources)
                        && !NEVER_MATCHED.matcher(RepoPaths.below(dir, path)).find())
                .filter(path -> included.stream().anyMatch(glob -> glob.matches(path)))
                .filter(path -> RepoPaths.upwardsFrom(path).stream()
                        .noneMatch(above -> excluded.stream().anyMatch(glob -> glob.matches(above))))
                .findFirst()
                .map(path -> Problem.of(
                                CliCode.OUTPUT_AMONG_SOURCES,
                                "TypeScript will compile " + path + " too, since " + file + " doesn't exclude " + folder
                                        + ".")
                        .withHint("Set \"exclude\": "
                                + JsonWriter.compact(Json.array(Stream.concat(exclude.stream(), Stream.of(folder))
                                                .map(one -> RepoPaths.relative(dir, one))
                                                .toList()))
                                        .strip()
                                + " there.")
                        .inFile(file));
    }

    /** An {@code exclude} replaces the one that it inherits, and the default. */
    private List<String> excludedBy(String file, TsConfig config) {
        return config.chain().stream()
                .filter(link -> configs.read(link).has("exclude"))
                .findFirst()
                .map(link -> Json.strings(configs.read(link).path("exclude")).stream()
                        .map(pattern -> RepoPaths.resolve(
                                RepoPaths.parent(pattern.startsWith("${configDir}") ? file : link),
                                pattern.replace("${configDir}", ".")))
                        .toList())
                .orElse(config.setting("outDir"));
    }

    private boolean takesJavaScript(TsConfig config) {
        return Stream.of("allowJs", "checkJs")
                .flatMap(name -> config.chain().stream()
                        .map(link -> configs.read(link).path("compilerOptions").path(name)))
                .filter(JsonNode::isBoolean)
                .findFirst()
                .filter(Json::isTrue)
                .isPresent();
    }

    /** A glob such as {@code apps/**} takes the artifact's manifest for a second package of the same name. */
    private Optional<Problem> packageManager(Path repository) {
        Documents disk = new Documents(
                new DirectoryTree(repository), workspace.documents().limits(), ContentCache.NONE);
        String fromRoot = RepoPaths.relative(workspace.root(), folder);
        return Workspace.open(disk, workspace.root(), Optional.empty()).projects().stream()
                .filter(project -> RepoPaths.contains(fromRoot, project.dir()))
                .findFirst()
                .map(project -> Problem.of(
                                CliCode.OUTPUT_AMONG_SOURCES,
                                "The workspace's globs take " + workspace.pathOf(project.dir()) + " for a package.")
                        .withHint("Add \"!" + fromRoot + "/**\" to them, or narrow them."));
    }
}
