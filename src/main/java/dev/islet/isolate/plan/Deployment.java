package dev.islet.isolate.plan;

import dev.islet.app.AppStart;
import dev.islet.app.framework.BuiltApp;
import dev.islet.app.runtime.Application;
import dev.islet.app.runtime.RuntimeNeeds;
import dev.islet.app.runtime.SubprojectSources;
import dev.islet.app.start.Launch;
import dev.islet.app.start.LaunchChoice;
import dev.islet.document.Documents;
import dev.islet.isolate.BuildMode;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.ManifestEdits;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Platform;
import dev.islet.isolate.Selection;
import dev.islet.isolate.files.RestoredOutputs;
import dev.islet.isolate.select.ProductionSelector;
import dev.islet.isolate.select.RuntimeDependencies;
import dev.islet.javascript.ModuleLoader;
import dev.islet.javascript.ModuleResolver;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.PackageOrigin;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManagers;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Suggestions;
import dev.islet.script.ScriptWalk;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A selection after its build: the application that the build made, and the selection as that application needs it. */
final class Deployment {
    /** Google's buildpack and Firebase look for these, though a function needn't import them. */
    private static final Set<String> FOR_FUNCTIONS =
            Set.of("firebase-functions", "firebase-admin", "@google-cloud/functions-framework");

    private final Application application;
    private final Optional<SubprojectSources> sources;
    private final Selection selection;
    private final RestoredOutputs restored;

    /** @param added packages that the program was seen to need */
    Deployment(Selection chosen, BuiltTree built, Set<String> added, ReleaseLookup registry) {
        Workspace workspace = chosen.workspace();
        Options options = chosen.options();
        Documents documents = new Documents(
                built.tree(),
                workspace.documents().limits(),
                workspace.documents().cache());
        BuiltApp app = new BuiltApp(
                documents, workspace, chosen.request().application(), workspace.pathOf(chosen.dir()), built.outputs());
        boolean forFunctions = options.platform()
                .filter(platform -> platform != Platform.CLOUD_RUN)
                .isPresent();
        Launch launch = LaunchChoice.of(app, options.text(Option.START_COMMAND), forFunctions);
        List<Project> shipped = chosen.packages().stream()
                .map(project -> project.dir().equals(app.target().dir()) ? app.target() : project)
                .toList();
        List<String> runnable = runnableScripts(options, app.target());
        this.application = new Application(app, launch, shipped, built.outputs(), runnable);
        this.sources = chosen.subproject().map(subproject -> new SubprojectSources(workspace, subproject));

        // Unbuilt, the package may be meant to be built where it runs.
        boolean keepsItsBuild = options.build() == BuildMode.NEVER
                && app.target().scripts().containsKey("start")
                && options.text(Option.START_COMMAND).isEmpty()
                && launch.framework().isEmpty()
                && app.target().scripts().containsKey("build");
        ManifestEdits edits = new ManifestEdits(
                unmetNeeds(chosen, added),
                launch.command().filter(any -> launch.replacesStart() && !keepsItsBuild),
                launch.entry()
                        .filter(any -> launch.kind() == AppStart.Kind.FUNCTION
                                && !app.target().manifest().has("main")
                                && !app.outputs().isEmpty())
                        .map(entry -> RepoPaths.relative(app.base(), entry))
                        .filter(main -> !main.matches("index\\.[cm]?js")),
                outputsNamed(),
                Stream.concat(
                                Stream.of("prestart", "start", "poststart")
                                        .filter(any -> launch.kind() == AppStart.Kind.SERVER
                                                && options.list(Option.PICK_FROM_SCRIPTS)
                                                        .isPresent()),
                                runnable.stream())
                        .toList(),
                false,
                built.ran() && !built.outputs().isEmpty());
        Selection edited = withPeers(ProductionSelector.edited(chosen, edits), registry);
        this.restored = new RestoredOutputs(application.installedOutputs(), edited.graph());
        this.selection = restored.needsHook()
                ? ProductionSelector.edited(edited, edited.request().edits().restoring())
                : edited;
    }

    /** Those that must run in the artifact, with their hooks. Where no install follows, that goes for each picked one too. */
    private static List<String> runnableScripts(Options options, Project target) {
        List<String> scripts = options.list(Option.CHECK_SCRIPTS).orElse(List.of());
        for (String name : scripts) {
            if (!target.scripts().containsKey(name)) {
                throw new IsletException(
                                CoreCode.INVALID_OPTION,
                                "checkScripts names \"" + name + "\", which is no script of " + target.label() + ".")
                        .withHint(Suggestions.didYouMean(name, target.scripts().keySet()));
            }
        }
        Stream<String> picked = options.list(Option.PICK_FROM_SCRIPTS).orElse(List.of()).stream()
                .filter(name -> options.runsWithoutManager() && !name.matches("(pre|post)?start"));
        return Stream.concat(scripts.stream(), picked)
                .flatMap(name -> Stream.of("pre" + name, name, "post" + name))
                .toList();
    }

    private Set<String> outputsNamed() {
        BuiltApp app = application.built();
        ModuleResolver resolver = application.modules().resolver(ModuleLoader.NODE);
        return application.launch().command().stream()
                .flatMap(command -> ScriptWalk.ofLine(app.target().scripts(), command).fragments().stream())
                .filter(word -> word.startsWith("../"))
                .filter(word -> app.has("", RepoPaths.resolve(app.base(), word))
                        || resolver.entry(RepoPaths.resolve(app.base(), word)).isPresent())
                .collect(Collectors.toSet());
    }

    private RuntimeNeeds unmetNeeds(Selection chosen, Set<String> added) {
        boolean lambda = chosen.options().platform().equals(Optional.of(Platform.LAMBDA));
        Set<String> shipped =
                chosen.graph().nodes().stream().map(LockedPackage::name).collect(Collectors.toSet());
        RuntimeNeeds needs =
                application.needs(name -> lambda && Platform.comesWithLambda(name), shipped::contains, added);
        if (sources.isEmpty()) {
            return RuntimeDependencies.unmet(needs, chosen.graph(), chosen.workspace());
        }
        Set<String> named = new TreeSet<>(needs.byName());
        named.addAll(sources.get().dependencies());
        named.addAll(generatedManifest());
        if (application.launch().kind() == AppStart.Kind.FUNCTION && named.contains("firebase-functions")) {
            named.addAll(FOR_FUNCTIONS);
        }
        return new RuntimeNeeds(needs.imported(), needs.programs(), named);
    }

    /** What Nx's {@code generatePackageJson} found. For a site it lists what the build needed. */
    private Set<String> generatedManifest() {
        BuiltApp app = application.built();
        return app.outputs().stream()
                .filter(path -> RepoPaths.name(path).equals(Workspace.MANIFEST)
                        && application.launch().site().isEmpty())
                .limit(1)
                .flatMap(path -> app.documents().manifest(path).stream())
                .flatMap(manifest -> manifest.path("dependencies").propertyNames().stream())
                .filter(app.target().declared(DependencyKind.PROD)::containsKey)
                .collect(Collectors.toSet());
    }

    /** Where the lockfile doesn't say which of the root's dependencies a subproject's own have as peers, the registry does. */
    private Selection withPeers(Selection known, ReleaseLookup registry) {
        if (sources.isEmpty()
                || !PackageManagers.of(known.workspace()).facts().has(ManagerFacts.Trait.LOCKS_VERSIONS_ONLY)) {
            return known;
        }
        ManifestEdits edits = known.request().edits();
        Set<String> named = new TreeSet<>(edits.needs().byName());
        DependencyGraph graph = known.graph();
        List<ReleaseLookup.Release> releases = graph.edges(graph.root()).stream()
                .map(LockedDependency::to)
                .filter(node -> node.origin() == PackageOrigin.REGISTRY)
                .map(node -> new ReleaseLookup.Release(
                        PackageManagers.registryOf(known.workspace(), node.name()), node.name(), node.version()))
                .toList();
        registry.describe(releases)
                .values()
                .forEach(facts -> facts.path(DependencyKind.PEER.field()).propertyNames().stream()
                        .filter(known.target().declared(DependencyKind.PROD)::containsKey)
                        .forEach(named::add));
        RuntimeNeeds needs =
                new RuntimeNeeds(edits.needs().imported(), edits.needs().programs(), named);
        Selection more = ProductionSelector.edited(known, edits.needing(needs));
        return named.equals(edits.needs().byName()) ? known : withPeers(more, registry);
    }

    Application application() {
        return application;
    }

    /** Present for a subproject. */
    Optional<SubprojectSources> sources() {
        return sources;
    }

    Selection selection() {
        return selection;
    }

    RestoredOutputs restored() {
        return restored;
    }
}
