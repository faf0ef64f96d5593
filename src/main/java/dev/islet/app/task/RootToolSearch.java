package dev.islet.app.task;

import dev.islet.inputs.InputGraph;
import dev.islet.javascript.FileKind;
import dev.islet.javascript.SourceText;
import dev.islet.script.BuildScripts;
import dev.islet.script.ProgramPackages;
import dev.islet.script.ScriptWalk;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Dependency;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Project;
import dev.islet.workspace.Subprojects;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds which of the root's dependencies a build uses. It may find too few, so a build that fails is given them all. */
public final class RootToolSearch {
    private static final Pattern AMBIENT = Pattern.compile(
            "@types/.*|@tsconfig/.*|.*-loader|typescript|tslib|ts-node|jiti|sass(-embedded)?|less|stylus"
                    + "|postcss|autoprefixer|tailwindcss|browserslist|core-js|terser|lightningcss|esbuild|sharp|@swc(-node)?/.*|@babel/(core|runtime)"
                    + "|bun-types|patch-package|postinstall-postinstall|node-gyp|node|bun|deno|reflect-metadata");

    /** Their plugins and presets are named in short forms. */
    private static final List<String> WITH_PLUGINS =
            List.of("babel", "eslint", "postcss", "webpack", "graphql-codegen", "prettier", "stylelint", "prisma");

    private static final Pattern NAMES_TOOLS = Pattern.compile(".*\\.(base|shared|preset)\\.\\w+|.*\\.(prisma|css)");

    private final InputGraph graph;
    private final Workspace workspace;
    private final Set<String> named = new HashSet<>();
    private final Set<String> programs = new HashSet<>();
    private final List<Entry> otherConfigs = new ArrayList<>();

    RootToolSearch(InputGraph graph) {
        this.graph = graph;
        this.workspace = graph.workspace();
        addConfigsIn(workspace.root());
    }

    /** Whether compilers and bundlers pick a package up without being told. */
    public static boolean isAmbient(String name) {
        return AMBIENT.matcher(name).matches();
    }

    /** A package, subproject, or other file or folder that the build reads; from the repository's root. */
    void addSources(String path) {
        graph.modulesImportedIn(path).forEach(this::addName);
        addConfigsIn(path);
        addConfigsIn(RepoPaths.child(path, "prisma"));
    }

    void addCommand(Map<String, String> scripts, String command) {
        ScriptWalk walk = ScriptWalk.ofLine(scripts, command);
        Stream.concat(walk.fragments().stream(), BuildScripts.reachableWords(scripts, walk.fragments()).stream())
                .forEach(word -> {
                    programs.add(word);
                    addName(word);
                });
        if (programs.contains("nx")) {
            addWordsOf(workspace.pathOf(Subprojects.NX_WORKSPACE));
        }
    }

    private void addConfigsIn(String folder) {
        for (Entry entry : workspace.tree().list(folder)) {
            String name = entry.name();
            boolean isConfig = (FileKind.CONFIG.matches(name) && !name.startsWith("turbo."))
                    || FileKind.TSCONFIG.matches(name)
                    || NAMES_TOOLS.matcher(name).matches();
            if (entry.isFile() && isConfig) {
                if (!FileKind.FOR_CHECKS.matches(name)) {
                    addWordsOf(entry.path());
                } else {
                    otherConfigs.add(entry);
                }
            }
        }
    }

    private void addWordsOf(String path) {
        workspace.tree().resolve(path).filter(Entry::isFile).ifPresent(file -> {
            for (String word : SourceText.of(workspace.tree(), file).text().split("[^\\w@./-]+")) {
                addName(word);
                if (file.name().equals(Subprojects.NX_PROJECT)) {
                    programs.add(word);
                }
            }
        });
    }

    private void addName(String word) {
        named.add(NameAndSpec.packageOf(word.replaceFirst(".*node_modules/(\\.bin/)?", "")));
    }

    Set<String> tools() {
        // An Nx plugin loads its tool's config in every project, whatever is to be run.
        otherConfigs.stream()
                .filter(config -> named.contains("@nx/"
                        + config.name()
                                .replaceFirst("\\..*", "")
                                .replace("vitest", named.contains("@nx/vite") ? "vite" : "vitest")))
                .forEach(config -> addWordsOf(config.path()));
        return Dependency.declaredIn(workspace.rootProject().manifest()).stream()
                .map(Dependency::name)
                .filter(this::isUsed)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** What the build names, and only a package outside it declares. A hoisting manager lets it find that all the same. */
    Set<String> hoistedFromOthers(Set<String> built) {
        Set<String> names = new TreeSet<>();
        workspace
                .projects()
                .forEach(project -> Stream.of(DependencyKind.PROD, DependencyKind.DEV)
                        .forEach(kind -> names.addAll(project.declared(kind).keySet())));
        names.removeIf(name -> workspace.named(name).isPresent()
                || workspace.projects().stream()
                        .anyMatch(project ->
                                (project.dir().isEmpty() || built.contains(project.dir())) && project.declares(name))
                || !(named.contains(name)
                        || programs.stream().anyMatch(program -> ProgramPackages.provides(name, program))));
        return names;
    }

    private boolean isUsed(String name) {
        Set<String> commands = workspace
                .named(name)
                .map(project -> Project.commands(project.manifest()).keySet())
                .orElse(Set.of());
        return named.contains(name)
                || isAmbient(name)
                || programs.stream()
                        .anyMatch(program -> commands.contains(program) || ProgramPackages.provides(name, program))
                || WITH_PLUGINS.stream()
                        .anyMatch(tool -> name.contains(tool)
                                && (programs.contains(tool) || (named.contains(tool) && !tool.contains("lint"))))
                || (programs.contains("nx") && name.matches("@(nx|nrwl)/.*|webpack(-cli)?|vite|@angular(-devkit)?/.*"));
    }
}
