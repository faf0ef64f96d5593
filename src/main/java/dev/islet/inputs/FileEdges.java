package dev.islet.inputs;

import static dev.islet.inputs.Edge.Kind.DECLARED;
import static dev.islet.inputs.Edge.Kind.IMPORTED;
import static dev.islet.inputs.Edge.Kind.INCLUDED;
import static dev.islet.inputs.Edge.Kind.MENTIONED;

import dev.islet.document.Json;
import dev.islet.javascript.FileKind;
import dev.islet.javascript.SourceText;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.script.ShellScript;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.tsconfig.TsConfig;
import dev.islet.tsconfig.TsConfigs;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Subprojects;
import dev.islet.workspace.Workspace;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Turns what some files name into edges, by the tsconfig files that hold for them. */
public final class FileEdges {
    private final EdgeSet edges;
    private final InputGraph graph;
    private final Workspace workspace;
    private final TsConfigs configs;
    private final boolean builds;
    private final Set<String> projects = new HashSet<>();
    /** The configs that define aliases, and whether the build surely uses each. */
    private final Map<String, Boolean> aliasing = new TreeMap<>();

    public FileEdges(EdgeSet edges) {
        this.edges = edges;
        this.graph = edges.graph();
        this.workspace = graph.workspace();
        this.configs = graph.tsconfigs();
        this.builds = edges.phase() == Phase.BUILD;
    }

    /** The words of scripts that surely run. Their paths out of the package are declared, and so are those in the files that they run. */
    public void addBuildWords(Collection<String> words) {
        for (String word : words) {
            String path = RepoPaths.resolve(edges.folder(), word);
            if (word.startsWith("../")) {
                edges.addPath(path, DECLARED, edges.script());
            }
            if (FileKind.TSCONFIG.matches(path)) {
                configs.projectFile(path).ifPresent(file -> addProject(file, true, true));
            } else if (word.contains(".") && !RepoPaths.leavesRoot(path)) {
                workspace.tree().find(path).filter(Entry::isFile).ifPresent(this::addPathsOutside);
            }
        }
    }

    /** The paths in the configs of a member's compilers and bundlers are declared too. */
    void addBuildConfigs() {
        for (Entry entry : workspace.tree().list(edges.folder())) {
            if (!entry.isFile() || FileKind.FOR_CHECKS.matches(entry.name())) {
                continue;
            }
            if (FileKind.COMPILER_CONFIG.matches(entry.name())) {
                addPathsOutside(entry);
            } else if (entry.name().equals(Subprojects.NX_PROJECT)) {
                // Nx writes paths from the workspace root.
                ShellScript.fragments(SourceText.of(workspace.tree(), entry).text()).stream()
                        .filter(word -> word.contains("/") && !word.startsWith("../"))
                        .map(word -> RepoPaths.resolve(workspace.root(), word.replace("{workspaceRoot}", "")))
                        .forEach(path -> edges.addPath(path, DECLARED, entry.path()));
            }
        }
    }

    /** Tools read such paths from the file or from the working folder. */
    private void addPathsOutside(Entry file) {
        for (Mention mention : WrittenPaths.in(workspace.tree(), file, true)) {
            if (mention.kind() == Mention.Kind.PATH_FROM_FILE) {
                edges.addPath(mention.text(), DECLARED, file.path());
            } else if (mention.kind() == Mention.Kind.PATH_FROM_ANYWHERE && RepoPaths.leavesRoot(mention.text())) {
                edges.addPath(RepoPaths.resolve(edges.folder(), mention.text()), DECLARED, file.path());
            }
        }
    }

    /** @param forDevelopment whether to take the tests and configs of a member, or its other files */
    void addOfMember(List<Mention> all, boolean forDevelopment) {
        List<Mention> named = all.stream()
                .filter(mention ->
                        mention.kind() == Mention.Kind.TSCONFIG && (forDevelopment || !mention.forDevelopment()))
                .toList();
        List<String> ofBuild = workspace.tree().list(edges.folder()).stream()
                .map(Entry::path)
                .filter(path -> FileKind.TSCONFIG.matches(path) && !FileKind.FOR_CHECKS.matches(path))
                .flatMap(path -> configs.projectFile(path).stream())
                .toList();
        ofBuild.forEach(file -> addProject(file, true, true));
        nearestConfig(edges.folder())
                .ifPresent(file -> addProject(file, ofBuild.isEmpty() && file.endsWith("tsconfig.json"), false));
        named.forEach(config -> addProject(config.text(), false, true));
        add(
                all.stream()
                        .filter(mention -> mention.forDevelopment() == forDevelopment)
                        .toList(),
                edges.folder());
    }

    /** @param tsconfigs those whose aliases hold for the file that imports it */
    void addOfLoose(Entry entry, Set<String> tsconfigs) {
        List<Mention> mentions = graph.mentionsIn(entry).toList();
        if (mentions.isEmpty()) {
            return;
        }
        String folder = entry.isFolder() ? entry.path() : RepoPaths.parent(entry.path());
        tsconfigs.forEach(file -> aliasing.put(file, true));
        // The root's own config lists every package, and says nothing of one that extends it.
        mentions.stream()
                .filter(mention -> mention.kind() == Mention.Kind.TSCONFIG)
                .forEach(config ->
                        addProject(config.text(), false, !graph.members().liesAbove(RepoPaths.parent(config.text()))));
        nearestConfig(folder).ifPresent(file -> addProject(file, false, false));
        add(mentions, folder);
    }

    /** The one that holds for a folder without one of its own. */
    private Optional<String> nearestConfig(String folder) {
        return RepoPaths.upwardsFrom(folder).stream()
                .flatMap(above -> Stream.of("tsconfig.json", "jsconfig.json", "tsconfig.base.json")
                        .flatMap(name -> configs.projectFile(RepoPaths.child(above, name)).stream()))
                .findFirst();
    }

    /** @param sure whether the build uses it, and not just a test or a template */
    private void addProject(String file, boolean sure, boolean withInputs) {
        if (!projects.add(file) || !(sure || graph.findsMentions())) {
            return;
        }
        TsConfig config;
        try {
            config = configs.load(file);
        } catch (IsletException e) {
            // A template or a test's fixture needn't be valid.
            if (sure || !e.is(CoreCode.INVALID_CONFIG)) {
                throw e;
            }
            edges.addPath(file, MENTIONED, "");
            return;
        }
        if (config.hasAliases()) {
            aliasing.merge(config.aliasing(), sure, Boolean::logicalOr);
        }
        for (String link : config.chain()) {
            edges.addPath(link, sure ? DECLARED : MENTIONED, "");
            Json.strings(configs.read(link).path("extends")).stream()
                    .filter(base -> !base.startsWith("."))
                    .forEach(base -> edges.addModule(base, MENTIONED));
        }
        if (builds && withInputs) {
            Set<String> context = sure && config.hasAliases() ? Set.of(config.aliasing()) : Set.of();
            Stream.of("include", "files", "rootDirs", "typeRoots")
                    .flatMap(name -> config.setting(name).stream())
                    .forEach(path -> edges.addPath(path, context, sure ? INCLUDED : MENTIONED, file));
            // As they are written, since a build may yet make the config of one.
            for (JsonNode reference : configs.read(file).path("references")) {
                String path = TsConfigs.referencedPath(file, reference);
                addReference(path.endsWith(".json") ? path : RepoPaths.child(path, "tsconfig.json"), sure, file);
            }
        }
    }

    /** Another member's projects are that member's own edges. */
    private void addReference(String reference, boolean sure, String by) {
        edges.addPath(reference, sure ? DECLARED : MENTIONED, by);
        Optional<String> owner = graph.members().ownerOf(reference);
        if (sure
                && (owner.isEmpty() || owner.equals(edges.dir()))
                && configs.projectFile(reference).isPresent()) {
            addProject(reference, true, true);
            // One that names no files takes all.
            if (Stream.of("include", "files").noneMatch(configs.load(reference).settings()::containsKey)) {
                edges.addPath(RepoPaths.parent(reference), INCLUDED, reference);
            }
        }
    }

    private void add(List<Mention> mentions, String folder) {
        Set<String> context = aliasing.keySet().stream()
                .filter(file -> aliasing.getOrDefault(file, false))
                .collect(Collectors.toUnmodifiableSet());
        String importer = "an import in " + (folder.isEmpty() ? "the root" : folder);
        for (Mention mention : mentions) {
            String text = mention.text();
            switch (mention.kind()) {
                case MODULE -> addModule(mention, context, IMPORTED, importer);
                case RELATIVE_IMPORT -> edges.addImport(new Input.Path(text, context), IMPORTED, mention.file());
                case LINK -> edges.addImport(new Input.Path(text), MENTIONED, mention.file());
                case LOADS_DEVELOPMENT_FILE ->
                    edges.dir().ifPresent(dir -> edges.add(new Input.DevelopmentFiles(dir), MENTIONED));
                default -> {
                    if (builds) {
                        addReadByBuilds(mention, context, importer);
                    }
                }
            }
        }
    }

    private void addReadByBuilds(Mention mention, Set<String> context, String importer) {
        switch (mention.kind()) {
            case STYLE_MODULE -> addModule(mention, context, INCLUDED, importer);
            case STYLE_PATH -> edges.addPath(mention.text(), INCLUDED, mention.file());
            case PATH_FROM_FILE -> edges.addPath(mention.text(), MENTIONED, mention.file());
            case PATH_FROM_ANYWHERE -> edges.addPathFromAnywhere(mention.text(), mention.file());
            case QUOTED -> addQuoted(mention);
            default -> {}
        }
    }

    /** @param kind that of an alias. In a style sheet, a bare name is as likely a file beside it as a package. */
    private void addModule(Mention mention, Set<String> context, Edge.Kind kind, String importer) {
        String specifier = mention.text();
        aliasing.forEach((config, sure) -> graph.aliasTargets(config, specifier)
                .forEach(path -> edges.addImport(new Input.Path(path, context), sure ? kind : MENTIONED, importer)));
        // Tests import their runner, which writes nothing that ships.
        if (!(builds && mention.forDevelopment() && CheckTools.onlyTests(NameAndSpec.packageOf(specifier)))) {
            edges.addModule(specifier, kind == IMPORTED ? IMPORTED : MENTIONED);
        }
    }

    /** Code names a logger's transport or a config's plugin by a string. An app without a manifest ships the root's files that it names. */
    private void addQuoted(Mention mention) {
        if (workspace.rootProject().declares(mention.text()) && !CheckTools.onlyTests(mention.text())) {
            edges.add(new Input.Declared("", mention.text()), MENTIONED);
        }
        if (!mention.forDevelopment()
                && edges.dir().filter(own -> workspace.at(own).isEmpty()).isPresent()) {
            Stream.of(mention.text().split("/"))
                    .filter(name -> !name.isEmpty() && FileKind.isIgnoredByBuilds(name))
                    .forEach(name -> edges.addPath(workspace.pathOf(name), MENTIONED, ""));
        }
    }
}
