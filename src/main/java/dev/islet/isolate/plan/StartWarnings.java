package dev.islet.isolate.plan;

import static java.util.Objects.requireNonNull;

import dev.islet.app.AppCode;
import dev.islet.app.AppStart;
import dev.islet.app.runtime.Application;
import dev.islet.app.start.Launch;
import dev.islet.app.start.StartLine;
import dev.islet.document.Json;
import dev.islet.isolate.BuildMode;
import dev.islet.isolate.ManifestEdits;
import dev.islet.isolate.Option;
import dev.islet.isolate.PatchPackage;
import dev.islet.isolate.Platform;
import dev.islet.isolate.Selection;
import dev.islet.isolate.manifest.InstallFiles;
import dev.islet.javascript.ModuleLoader;
import dev.islet.javascript.ModuleReference.Certainty;
import dev.islet.javascript.ModuleWalk;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.problem.Problem;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The check that needs no process: what a program surely loads or calls, and nothing in its artifact provides. */
final class StartWarnings {
    private static final int MOST_SHOWN = 10;
    private static final List<String> INSTALL_HOOKS = List.of("preinstall", "install", "postinstall");

    private final Selection selection;
    private final Workspace workspace;
    private final Application application;
    private final InstallFiles installation;
    private final boolean resolvesByItself;

    StartWarnings(Deployment deployment, InstallFiles installation) {
        this.selection = deployment.selection();
        this.workspace = selection.workspace();
        this.application = deployment.application();
        this.installation = installation;
        this.resolvesByItself = resolvesByItself(application);
    }

    List<Problem> all() {
        Project target = application.built().target();
        Launch launch = application.launch();
        List<Problem> warnings = new ArrayList<>();
        if (!mayYetBeWritten()) {
            launch.obstacle()
                    .ifPresent(reason -> warnings.add(Problem.of(
                                    AppCode.NOTHING_STARTS_IT, "Nothing starts " + target.label() + ": " + reason + ".")
                            .withHint(
                                    "If it is a server, give it a start script that runs the built file, or pass startCommand.")
                            .inFile(manifestOf(target))));
            launch.command()
                    .filter(any -> startShips())
                    .flatMap(command ->
                            StartLine.of(application.built(), command).missingEntry())
                    .ifPresent(file -> warnings.add(Problem.of(
                                    AppCode.ENTRY_NOT_LOADABLE,
                                    "The start script of " + target.label() + " runs " + file
                                            + ", which is neither in the commit nor built.")
                            .withHint("Name the file that the build writes, there or in startCommand.")
                            .inFile(manifestOf(target))));
            sure(application.modules().missing())
                    .filter(use -> !resolvesByItself && !(isForBundlers() && lacksOnlyItsEnding(use)))
                    .forEach(use -> warnings.add(missingFile(use)));
        }
        if (launch.kind() == AppStart.Kind.SERVER) {
            installation
                    .missingPrograms()
                    .forEach(program -> warnings.add(Problem.of(
                                    AppCode.ENTRY_NOT_LOADABLE,
                                    "The start script of " + target.label() + " calls " + program
                                            + ", which no package of the artifact provides.")
                            .withHint(
                                    "Add its package to \"dependencies\", or pass a startCommand that doesn't need it.")
                            .inFile(manifestOf(target))));
        }
        Map<List<String>, Boolean> provided = new HashMap<>();
        sure(application.modules().packages())
                .filter(use -> !provided.computeIfAbsent(
                        List.of(
                                use.packageName(),
                                application.modules().ownerOf(use.importer()).dir()),
                        any -> isProvided(use)))
                .forEach(use -> warnings.add(missingPackage(use)));
        return warnings.stream().distinct().limit(MOST_SHOWN).toList();
    }

    private static Stream<ModuleWalk.Use> sure(Set<ModuleWalk.Use> uses) {
        return uses.stream().filter(use -> use.certainty() == Certainty.ALWAYS);
    }

    private JsonNode scriptsOfTarget() {
        return requireNonNull(installation
                        .manifests()
                        .get(RepoPaths.child(
                                selection.request().keepsItsPlace()
                                        ? selection.target().dir()
                                        : "",
                                Workspace.MANIFEST)))
                .path("scripts");
    }

    private boolean startShips() {
        return scriptsOfTarget().has("start");
    }

    /** Whether something runs before the program that can write files: an install hook, {@code prestart}, or a build that is left to the platform. */
    private boolean mayYetBeWritten() {
        boolean unbuilt = selection.options().build() == BuildMode.NEVER
                && (selection.subproject().isPresent()
                        || selection.packages().stream()
                                .anyMatch(project -> project.scripts().containsKey("build")));
        return unbuilt
                || Stream.of("prestart", "build", "gcp-build").anyMatch(scriptsOfTarget()::has)
                || installation.manifests().values().stream()
                        .anyMatch(manifest -> INSTALL_HOOKS.stream()
                                .map(hook -> Json.text(manifest.path("scripts").path(hook)))
                                .anyMatch(hook -> !hook.isEmpty()
                                        && !hook.equals(ManifestEdits.RESTORE_HOOK)
                                        && !hook.equals(PatchPackage.TOOL)));
    }

    private boolean isProvided(ModuleWalk.Use use) {
        String name = use.packageName();
        DependencyGraph graph = selection.graph();
        Project owner = application.modules().ownerOf(use.importer());
        boolean generated = name.startsWith(".")
                || application.installedOutputs().generated().stream()
                        .anyMatch(file -> RepoPaths.contains(name, file.inside()));
        boolean ofThePlatform =
                Platform.comesWithLambda(name) && application.launch().kind() != AppStart.Kind.SERVER;
        // Whether a package of the graph is hoisted into reach depends on settings, so only the start can tell.
        return generated
                || ofThePlatform
                || (isForBundlers() && isAlias(name))
                || owner.declared(DependencyKind.PEER).containsKey(name)
                || owner.declared(DependencyKind.OPTIONAL).containsKey(name)
                || selection.options().flag(Option.EXCLUDE_LOCKFILE)
                || (resolvesByItself && !isKnownPackage(name))
                || graph.nodes().stream()
                        .anyMatch(node -> node.name().equals(name)
                                || graph.edge(node, name).isPresent());
    }

    /** Aliases, which a loader adds while the program runs, look like packages. */
    private static boolean resolvesByItself(Application application) {
        return application
                        .launch()
                        .command()
                        .filter(command -> command.contains("NODE_PATH"))
                        .isPresent()
                || application.modules().packages().stream()
                        .anyMatch(use -> use.packageName()
                                .matches("(.*-)?module-alias|tsconfig-paths|app-module-path|module-alias-.*"))
                || application.modules().hooksResolution();
    }

    private boolean isKnownPackage(String name) {
        return workspace.named(name).isPresent();
    }

    private Problem missingPackage(ModuleWalk.Use use) {
        String name = use.packageName();
        String manifest = manifestOf(application.modules().ownerOf(use.importer()));
        String hint = !isAlias(name)
                ? "Add " + name + " to \"dependencies\" in " + manifest
                        + ". In the monorepo it is found only if another package brings it."
                : "It seems to be an alias of tsconfig, which Node doesn't read. Let the build rewrite or bundle it.";
        return Problem.of(AppCode.MODULE_NOT_FOUND, lacks(use)).withHint(hint).inFile(manifest);
    }

    /** A library may be meant for a bundler, which adds endings and knows aliases. */
    private boolean isForBundlers() {
        return application.launch().kind() == AppStart.Kind.LIBRARY;
    }

    private boolean lacksOnlyItsEnding(ModuleWalk.Use use) {
        return use.reference().isRelative()
                && application
                        .modules()
                        .resolver(ModuleLoader.COMPILING)
                        .entry(RepoPaths.resolve(
                                RepoPaths.parent(use.importer()),
                                use.reference().specifier()))
                        .isPresent();
    }

    private static boolean isAlias(String name) {
        return name.equals("src") || !name.matches("(@[\\w-][\\w.-]*/)?[\\w-][\\w.-]*");
    }

    private Problem missingFile(ModuleWalk.Use use) {

        return Problem.of(AppCode.MODULE_NOT_FOUND, lacks(use))
                .withHint(
                        lacksOnlyItsEnding(use)
                                ? "Node needs the file's real ending here. Write it in the import, bundle the code, or start it with tsx."
                                : "Commit the file, or let a build script write it. A package's \"exports\" must list it too.")
                .inFile(use.importer());
    }

    private static String lacks(ModuleWalk.Use use) {
        return use.importer() + " imports \"" + use.reference().specifier() + "\", which the artifact doesn't have.";
    }

    private String manifestOf(Project project) {
        return workspace.pathOf(RepoPaths.child(project.dir(), Workspace.MANIFEST));
    }
}
