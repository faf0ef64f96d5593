package dev.islet.app.task;

import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.javascript.ImportedNames;
import dev.islet.pack.Glob;
import dev.islet.script.BuildScripts;
import dev.islet.script.ShellScript;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.tsconfig.TsConfig;
import dev.islet.tsconfig.TsConfigs;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Subprojects;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One walk from some packages over everything that their tsconfig files, imports, scripts and configs name. */
final class BuildInputSearch {
    private static final List<String> ENDINGS =
            List.of("", ".ts", ".tsx", ".d.ts", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs", ".json");
    private static final Pattern COMPILED_ENDING = Pattern.compile("\\.[cm]?jsx?$");
    private static final Pattern TSCONFIG = Pattern.compile("[jt]sconfig.*\\.json");
    private static final Pattern TOOL_CONFIG = Pattern.compile(".*\\.config\\.\\w+|\\.(babel|swc)rc.*|nest-cli\\.json");

    private final Documents documents;
    private final SourceTree tree;
    private final TsConfigs configs;
    private final String root;
    private final Map<String, String> packageDirsByName;
    private final Map<String, Set<String>> taskWords;
    private final Set<String> allPackages;
    private final Set<String> abovePackages = new HashSet<>();

    private final Set<String> packages = new TreeSet<>();
    private final Set<String> paths = new TreeSet<>();
    private final Set<String> projects = new HashSet<>();
    private final Set<String> solutions = new TreeSet<>();
    private final Deque<Runnable> pending = new ArrayDeque<>();
    private boolean findsUse;
    private Predicate<String> isLinked = name -> false;

    /** @param taskWords for a folder, the words of the tasks that run there beside its usual scripts */
    BuildInputSearch(
            Documents documents,
            String root,
            Map<String, String> packageDirsByName,
            Map<String, Set<String>> taskWords) {
        this.taskWords = taskWords;
        this.packageDirsByName = packageDirsByName;
        this.documents = documents;
        this.tree = documents.tree();
        this.configs = new TsConfigs(documents, packageDirsByName);
        this.root = root;
        this.allPackages = new HashSet<>(packageDirsByName.values());
        allPackages.remove(root);
    }

    /**
     * The packages that one imports, references or runs, and not those that its tsconfig merely includes.
     *
     * @param linked whether an import of this name means the workspace's package
     */
    Set<String> usedBy(String dir, Predicate<String> linked) {
        findsUse = true;
        isLinked = linked;
        start(Set.of(dir));
        finish();
        packages.remove(dir);
        return packages;
    }

    private void start(Set<String> kept) {
        allPackages.addAll(kept);
        abovePackages.addAll(RepoPaths.upwardsFrom(root));
        allPackages.forEach(dir -> abovePackages.addAll(RepoPaths.upwardsFrom(RepoPaths.parent(dir))));
        packages.addAll(kept);
        kept.forEach(dir -> pending.add(() -> visitPackage(dir)));
    }

    private void finish() {
        while (!pending.isEmpty()) {
            pending.remove().run();
        }
    }

    BuildInputs from(Set<String> kept) {
        start(kept);
        visitRoot();
        finish();
        Map<String, String> rewritten = new TreeMap<>();
        solutions.forEach(
                file -> configs.withReferencesTo(file, this::ships).ifPresent(text -> rewritten.put(file, text)));
        packages.removeAll(kept);
        Set<String> above = new TreeSet<>(paths);
        above.removeIf(path -> RepoPaths.contains(root, path));
        paths.removeAll(above);
        return new BuildInputs(paths, packages, rewritten, above);
    }

    private void keep(String dir) {
        if (packages.add(dir) && !findsUse) {
            pending.add(() -> visitPackage(dir));
        }
    }

    private void visitPackage(String dir) {
        List<Entry> entries = tree.list(dir);
        List<TsConfig> own = new ArrayList<>();
        for (Entry entry : entries) {
            if (entry.isFolder() || !BuildScripts.mayConfigureBuilds(entry.name())) {
                continue;
            }
            if (TSCONFIG.matcher(entry.name()).matches()) {
                own.add(visitProject(entry.path()));
            } else if (TOOL_CONFIG.matcher(entry.name()).matches()) {
                visitNamedPaths(entry, dir);
            } else if (entry.name().equals(Subprojects.NX_PROJECT)) {
                // Nx writes paths from the workspace root.
                ShellScript.fragments(ImportedNames.sourceOf(tree, entry)).stream()
                        .filter(word -> word.contains("/") && !word.startsWith("../"))
                        .forEach(word -> need(RepoPaths.resolve(root, word.replace("{workspaceRoot}", "")), List.of()));
            }
        }
        if (own.isEmpty()) {
            RepoPaths.upwardsFrom(dir).stream()
                    .flatMap(above -> configs.projectFile(above).stream())
                    .findFirst()
                    .ifPresent(nearest -> own.add(visitChain(nearest)));
        }
        for (String word : scriptWords(dir)) {
            String path = RepoPaths.resolve(dir, word);
            if (word.startsWith("../")) {
                need(path, own);
            }
            if (word.contains(".")) {
                visitScriptFile(path, dir);
            }
        }
        entries.forEach(entry -> visitImports(entry, own));
    }

    /** What the root names never brings a package back in: its scripts and tsconfig usually list them all. */
    private void visitRoot() {
        for (Entry entry : tree.list(root)) {
            if (entry.isFile() && TSCONFIG.matcher(entry.name()).matches()) {
                visitSolution(entry.path());
            }
        }
        for (String word : scriptWords(root)) {
            String path = RepoPaths.resolve(root, word);
            if ((word.contains("/") || word.contains(".")) && ownerOf(path).isEmpty()) {
                configs.projectFile(path)
                        .filter(file -> TSCONFIG.matcher(RepoPaths.name(file)).matches())
                        .ifPresentOrElse(this::visitSolution, () -> need(path, List.of()));
            }
        }
    }

    private Set<String> scriptWords(String dir) {
        Set<String> words = BuildScripts.reachableWords(Json.stringMap(
                configs.read(RepoPaths.child(dir, "package.json")).path("scripts")));
        words.addAll(taskWords.getOrDefault(dir, Set.of()));
        return words;
    }

    private void visitScriptFile(String path, String workingDir) {
        if (TSCONFIG.matcher(RepoPaths.name(path)).matches()) {
            configs.projectFile(path).ifPresent(this::visitProject);
        } else if (!RepoPaths.leavesRoot(path)) {
            tree.find(path).filter(Entry::isFile).ifPresent(file -> visitNamedPaths(file, workingDir));
        }
    }

    /** Tools read a config's paths from the file or from the working folder, so both count. */
    private void visitNamedPaths(Entry file, String workingDir) {
        for (String word : ShellScript.fragments(ImportedNames.sourceOf(tree, file))) {
            if (word.startsWith("../")) {
                need(RepoPaths.resolve(RepoPaths.parent(file.path()), word), List.of());
                need(RepoPaths.resolve(workingDir, word), List.of());
            }
        }
    }

    private TsConfig visitChain(String file) {
        TsConfig config = configs.load(file);
        config.chain().forEach(link -> need(link, List.of()));
        return config;
    }

    private TsConfig visitProject(String file) {
        TsConfig config = visitChain(file);
        if (projects.add(file)) {
            Stream.of("include", "files", "rootDirs", "typeRoots")
                    .filter(name -> !findsUse)
                    .flatMap(name -> config.setting(name).stream())
                    .forEach(pattern -> need(pattern, List.of(config)));
            for (String reference : config.references()) {
                pending.add(() -> visitReferenced(reference));
            }
        }
        return config;
    }

    private void visitReferenced(String file) {
        TsConfig config = visitProject(file);
        if (config.setting("include").isEmpty() && !config.settings().containsKey("files")) {
            need(RepoPaths.parent(file), List.of(config));
        }
    }

    private void visitSolution(String file) {
        if (solutions.add(file)) {
            TsConfig config = configs.load(file);
            config.chain().stream().filter(link -> ownerOf(link).isEmpty()).forEach(link -> need(link, List.of()));
            config.references().stream()
                    .filter(reference -> abovePackages.contains(RepoPaths.parent(reference)))
                    .forEach(this::visitSolution);
        }
    }

    private void visitImports(Entry entry, List<TsConfig> context) {
        for (String specifier : ImportedNames.of(documents, entry)) {
            if (specifier.startsWith("./")) {
                need(RepoPaths.resolve(RepoPaths.parent(entry.path()), specifier), context);
                continue;
            }
            // npm and Yarn link every workspace package, whether or not a manifest asks for it.
            Optional.ofNullable(packageDirsByName.get(NameAndSpec.packageOf(specifier)))
                    .filter(dir ->
                            findsUse && allPackages.contains(dir) && isLinked.test(NameAndSpec.packageOf(specifier)))
                    .ifPresent(this::keep);
            for (TsConfig config : context) {
                config.candidatesFor(specifier).forEach(candidate -> need(candidate, context));
            }
        }
    }

    /** Takes a path, a glob or an import without its ending; one that leads nowhere is ignored. */
    private void need(String named, List<TsConfig> context) {
        String path = Glob.fixedStart(named);
        if (RepoPaths.leavesRoot(path) || ("/" + path + "/").contains("/node_modules/")) {
            return;
        }
        Optional<String> owner = ownerOf(path);
        if (owner.isPresent()) {
            keep(owner.get());
        } else if (!abovePackages.contains(path)) {
            String bare = COMPILED_ENDING.matcher(path).replaceFirst("");
            Stream.concat(Stream.of(path), ENDINGS.stream().map(ending -> bare + ending))
                    .flatMap(candidate -> tree.find(candidate).stream())
                    .filter(entry -> paths.add(entry.path()))
                    .forEach(entry -> pending.add(() -> visitImports(entry, context)));
        } else if (!path.equals(named)) {
            needGlobBesidePackages(path, RepoPaths.below(path, named), context);
        }
    }

    /** A glob such as {@code ../../*.d.ts} starts in a folder that can't ship whole. */
    private void needGlobBesidePackages(String folder, String glob, List<TsConfig> context) {
        if (glob.startsWith("*.") && !glob.contains("/")) {
            tree.list(folder).stream()
                    .filter(entry -> entry.isFile() && entry.name().endsWith(glob.substring(1)))
                    .filter(entry -> !entry.name().contains("*"))
                    .forEach(entry -> need(entry.path(), context));
        }
    }

    private Optional<String> ownerOf(String path) {
        return RepoPaths.upwardsFrom(path).stream()
                .filter(allPackages::contains)
                .findFirst();
    }

    private boolean ships(String project) {
        return ownerOf(project).map(packages::contains).orElseGet(() -> paths.contains(project));
    }
}
