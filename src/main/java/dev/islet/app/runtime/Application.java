package dev.islet.app.runtime;

import dev.islet.app.AppStart;
import dev.islet.app.framework.BuiltApp;
import dev.islet.app.start.Launch;
import dev.islet.app.start.StartLine;
import dev.islet.app.task.InstallHooks;
import dev.islet.javascript.FileKind;
import dev.islet.javascript.ModuleLoader;
import dev.islet.javascript.ModuleReference.Certainty;
import dev.islet.javascript.ModuleWalk;
import dev.islet.script.BuildScripts;
import dev.islet.script.ScriptWalk;
import dev.islet.script.ShellScript;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A built application: how it starts, and all that it loads then. Paths are from the repository's root. */
public final class Application {

    private final BuiltApp app;
    private final Launch launch;
    private final ModuleWalk modules;
    private final InstalledOutputs installedOutputs;
    private final Set<String> programs = new TreeSet<>();
    private final RuntimeTsConfigs tsconfigs;

    /**
     * @param written all that the builds wrote, also into node_modules
     * @param scripts more of the target's, which must run in the artifact
     */
    public Application(BuiltApp app, Launch launch, List<Project> shipped, Set<String> written, List<String> scripts) {
        this.app = app;
        this.launch = launch;
        this.modules = new ModuleWalk(app.documents(), app.workspace(), app.target());
        this.installedOutputs = new InstalledOutputs(app, written);
        launch.command().ifPresent(this::followStart);
        launch.framework()
                .filter(any -> launch.command().isPresent())
                .ifPresent(output -> output.loaded().forEach(this::followLoaded));
        if (launch.site().isEmpty()) {
            followEntries();
        }
        follow(ScriptWalk.of(app.target().scripts(), scripts));
        shipped.forEach(this::followHooks);
        this.tsconfigs = new RuntimeTsConfigs(app, modules.compiled());
    }

    private void followStart(String command) {
        Map<String, String> scripts = app.target().scripts();
        ScriptWalk start = launch.replacesStart() || launch.kind() != AppStart.Kind.SERVER
                ? ScriptWalk.ofLine(scripts, command)
                : ScriptWalk.of(scripts, List.of("prestart", "start", "poststart"));
        follow(start);
    }

    private void follow(ScriptWalk scripts) {
        StartLine.loadInto(modules, scripts, app.base(), Certainty.ALWAYS);
        programs.addAll(scripts.programs());
        scripts.programs().forEach(this::followSettingsOf);
    }

    /** Such as drizzle.config.ts, knexfile.js, .sequelizerc or .config/prisma.ts. */
    private void followSettingsOf(String program) {
        String tool = Pattern.quote(program.replaceFirst("-(kit|cli)$", ""));
        String extension = "\\.[cm]?[jt]s";
        app.filesIn(app.base(), "\\.?" + tool + "((\\.config|-config|file|rc)" + extension + "|rc)")
                .forEach(this::followLoaded);
        app.filesIn(RepoPaths.child(app.base(), ".config"), tool + extension).forEach(this::followLoaded);
    }

    private void followLoaded(String path) {
        app.documents().tree().find(path).ifPresent(entry -> {
            if (entry.isFolder()) {
                app.documents().tree().list(path).stream()
                        .filter(child -> child.isFolder() || FileKind.JAVASCRIPT.matches(child.name()))
                        .forEach(child -> followLoaded(child.path()));
            } else {
                modules.run(path, loaderFor(path), Certainty.LIKELY);
            }
        });
    }

    private static ModuleLoader loaderFor(String path) {
        return FileKind.TYPESCRIPT.matches(path) ? ModuleLoader.COMPILING : ModuleLoader.NODE;
    }

    /** Beside a start script, {@code main} may be a leftover: its files ship, but it asks for no package. */
    private void followEntries() {
        boolean started = launch.kind() == AppStart.Kind.SERVER;
        launch.entry()
                .ifPresent(entry -> modules.run(
                        entry,
                        loaderFor(entry),
                        launch.kind() == AppStart.Kind.LIBRARY && FileKind.TYPESCRIPT.matches(entry)
                                ? Certainty.LIKELY
                                : Certainty.ALWAYS));
        if (app.folder().equals(app.base())) {
            Stream.concat(
                            Project.commands(app.target().manifest()).values().stream(),
                            modules.resolver(ModuleLoader.NODE).exported(app.base()).stream())
                    .map(path -> RepoPaths.resolve(app.base(), path))
                    .forEach(
                            path -> modules.run(path, loaderFor(path), started ? Certainty.GUARDED : Certainty.LIKELY));
        }
    }

    private void followHooks(Project project) {
        List<String> hooks = BuildScripts.PRODUCTION_HOOKS.stream()
                .filter(hook -> InstallHooks.runsInArtifact(project, hook))
                .toList();
        StartLine.loadInto(
                modules,
                ScriptWalk.of(project.scripts(), hooks),
                app.workspace().pathOf(project.dir()),
                Certainty.ALWAYS);
    }

    /** The workspace packages whose TypeScript Node itself must run, which it refuses to do below node_modules. */
    public Set<Project> runFromSource() {
        boolean compiles = launch.command().stream()
                .flatMap(command -> ShellScript.fragments(command).stream())
                .anyMatch(word -> word.matches("bun|tsx(/.*)?"));
        return modules.files().keySet().stream()
                .filter(file -> !compiles && FileKind.TYPESCRIPT.matches(file))
                .map(modules::ownerOf)
                .collect(Collectors.toSet());
    }

    public BuiltApp built() {
        return app;
    }

    public Launch launch() {
        return launch;
    }

    public ModuleWalk modules() {
        return modules;
    }

    public InstalledOutputs installedOutputs() {
        return installedOutputs;
    }

    public RuntimeTsConfigs tsconfigs() {
        return tsconfigs;
    }

    /**
     * A package that shipped code names ships, whether or not that code is sure to run.
     *
     * @param providedByPlatform packages that needn't ship
     * @param added packages that it was seen to need
     */
    public RuntimeNeeds needs(Predicate<String> providedByPlatform, Predicate<String> inTheGraph, Set<String> added) {
        Map<String, Set<String>> imported = new TreeMap<>();
        BiConsumer<String, String> add = (importer, name) -> {
            Project owner = modules.ownerOf(importer);
            if (!owner.declared(DependencyKind.PEER).containsKey(name) && !providedByPlatform.test(name)) {
                imported.computeIfAbsent(owner.dir(), dir -> new TreeSet<>()).add(name);
            }
        };
        modules.packages().forEach(use -> add.accept(use.importer(), use.packageName()));
        tsconfigs.packages().forEach((config, names) -> names.forEach(name -> add.accept(config, name)));
        installedOutputs
                .links()
                .forEach(link -> add.accept(link.path(), link.owner().name()));
        Set<String> byName = new TreeSet<>(added);
        launch.framework()
                .filter(any -> launch.command().isPresent())
                .ifPresent(output -> byName.addAll(output.packages()));

        modules.packages().stream()
                .filter(use -> !modules.ownerOf(use.importer()).declares(use.packageName()))
                .map(ModuleWalk.Use::packageName)
                .filter(name -> !providedByPlatform.test(name)
                        && !inTheGraph.test(name)
                        && app.workspace().named(name).isEmpty())
                .forEach(byName::add);
        return new RuntimeNeeds(imported, programs, byName);
    }
}
