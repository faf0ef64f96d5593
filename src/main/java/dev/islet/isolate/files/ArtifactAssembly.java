package dev.islet.isolate.files;

import dev.islet.app.runtime.SubprojectSources;
import dev.islet.archive.ArtifactFile;
import dev.islet.document.Json;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.Option;
import dev.islet.isolate.Selection;
import dev.islet.isolate.manifest.InstallFiles;
import dev.islet.isolate.plan.Deployment;
import dev.islet.lockfile.ArtifactPlaces;
import dev.islet.pack.FileSet;
import dev.islet.pack.Packer;
import dev.islet.problem.Problem;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.tsconfig.TsConfigs;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Gathers an artifact's files: what the install reads, then each package's own. */
public final class ArtifactAssembly {
    private final Selection selection;
    private final Workspace workspace;
    private final InstallFiles installation;
    private final BuiltTree built;

    private final ArtifactPlaces places;
    private final GatheredFiles gathered;
    private final FilesBesidePackages beside;
    private final Packer packer;
    private final FileSet files;
    private final Optional<Deployment> deployment;
    private final Optional<RuntimeFiles> runtime;

    private final List<String> leftOut = new ArrayList<>();

    public ArtifactAssembly(
            Selection selection, InstallFiles installation, BuiltTree built, Optional<Deployment> deployment) {
        this.deployment = deployment;
        this.selection = selection;
        this.workspace = selection.workspace();
        this.installation = installation;
        this.built = built;

        this.places = new ArtifactPlaces(
                workspace,
                selection.graph().root().location(),
                Set.copyOf(installation.packageDirs().values()));
        this.runtime = deployment.map(app -> new RuntimeFiles(app.application(), built.outputs(), places));
        this.gathered = new GatheredFiles(
                selection,
                built,
                places,
                runtime.<Predicate<String>>map(own -> own::isScratch).orElse(path -> false));
        this.beside = new FilesBesidePackages(selection, installation, built, gathered);
        this.packer = gathered.packer();
        this.files = gathered.files();
    }

    public List<ArtifactFile> files() {
        installation.written().forEach(files::write);
        installation.copied().forEach((place, path) -> copyWhole(place, path));
        runtime.ifPresent(own -> own.addFrameworkOutput(files));
        installation.packageDirs().forEach(this::addPackage);
        runtime.ifPresentOrElse(
                own -> {
                    beside.addNamedByScripts();
                    own.addTheRest(gathered);
                    deployment.orElseThrow().restored().addTo(files, built.tree(), own::placeOf, places);
                },
                beside::addBuildInputs);
        selection.options().list(Option.EXTRA_FILES).ifPresent(gathered::addExtraFiles);
        return gathered.finish();
    }

    /** Present in the {@code isolate} layout. */
    public Optional<RuntimeFiles> runtime() {
        return runtime;
    }

    /** The places of the files that extraFiles names. */
    public Set<String> asked() {
        return files.askedFor();
    }

    public List<Problem> warnings() {
        return gathered.warnings();
    }

    /** What stands at the top of a shipped package and doesn't ship, from the workspace root. */
    public List<String> leftOut() {
        return leftOut;
    }

    private void copyWhole(String place, String path) {
        Entry start =
                built.tree().resolve(workspace.pathOf(path)).orElseThrow(() -> workspace.missing(path, "The install"));
        // Yarn's lockfile has a hash of a copied folder, so not a byte of it may change.
        packer.verbatim(start)
                .forEach(entry ->
                        files.copy(RepoPaths.child(place, RepoPaths.below(start.path(), entry.path())), entry));
    }

    private void addPackage(String place, String dir) {
        Project project = workspace.at(dir).orElse(null);
        String folder = workspace.pathOf(dir);
        if (project == null) {
            copyWhole(place, dir);
            return;
        }
        Optional<SubprojectSources> sources = deployment.flatMap(Deployment::sources);
        if (dir.isEmpty() && sources.isPresent()) {
            beside.addSubproject(sources.get().dirs().stream(), sources.get()::mayRead);
            return;
        }
        if (dir.isEmpty() && selection.rootIsOnlyAFrame()) {
            beside.addRootFrame();
            return;
        }
        List<Entry> entries = selection.isForProduction()
                ? packer.packed(folder, project.manifest(), outputsOf(project), neededBy(project))
                : packer.sources(built.tree().find(folder).orElseThrow(), built.outputs());
        Set<String> shippedNames = new HashSet<>(Set.of(Workspace.MANIFEST));
        for (Entry entry : entries) {
            String path = RepoPaths.below(folder, entry.path());
            shippedNames.add(path.indexOf('/') < 0 ? path : path.substring(0, path.indexOf('/')));
            gathered.add(RepoPaths.child(place, path), entry);
        }
        built.tree().list(folder).stream()
                .filter(entry -> !shippedNames.contains(entry.name()))
                .forEach(entry -> leftOut.add(RepoPaths.child(dir, entry.name())));
    }

    /** Where a package's build writes. A working tree has such folders although git ignores them. */
    private Set<String> outputsOf(Project project) {
        String folder = workspace.pathOf(project.dir());
        boolean isTarget = project.dir().equals(selection.target().dir());
        Set<String> outputs = new HashSet<>(built.outputs());
        Stream<String> started = deployment.stream()
                .filter(any -> isTarget)
                .flatMap(app -> app.application().modules().files().keySet().stream())
                .filter(path -> RepoPaths.contains(folder, path) && !path.contains("/node_modules/"))
                .map(path -> RepoPaths.below(folder, path).split("/", 2)[0])
                .distinct()
                // In a working tree, a tracked folder may hold a developer's own files.
                .filter(top -> built.tree()
                        .find(RepoPaths.child(folder, top))
                        .filter(entry -> entry.id() != null || packer.isUntracked(entry))
                        .isPresent());
        Stream.concat(project.entryPoints().stream(), started)
                .filter(path -> !RepoPaths.leavesRoot(path))
                .forEach(path -> outputs.add(RepoPaths.child(folder, path.split("/", 2)[0])));
        Optional<String> named = selection
                .options()
                .text(Option.BUILD_DIR_NAME)
                .filter(dir -> isTarget)
                .map(dir -> RepoPaths.resolve(folder, dir));
        String tsconfig = selection
                .options()
                .text(Option.TSCONFIG_PATH)
                .filter(path -> isTarget)
                .orElse("tsconfig.json");
        named.or(() -> project.manifest().has("files")
                        ? Optional.empty()
                        : TsConfigs.outDir(gathered.documents(), folder, tsconfig, workspace.foldersByName()))
                .ifPresent(outputs::add);
        outputs.remove(folder);
        return outputs;
    }

    private List<String> neededBy(Project project) {
        List<String> needed = new ArrayList<>();
        installation.scriptFiles().stream()
                .filter(path -> RepoPaths.contains(project.dir(), path))
                .forEach(path -> needed.add(workspace.pathOf(path)));
        String folder = workspace.pathOf(project.dir());
        FileWarnings.mainCandidates(project).stream()
                .map(path -> RepoPaths.resolve(folder, path))
                .filter(built.tree()::isFile)
                .findFirst()
                .ifPresent(needed::add);
        String published = Json.text(project.manifest().path("publishConfig").path("directory"));
        if (!published.isEmpty()) {
            // pnpm links this folder in place of the package's own.
            built.tree()
                    .find(RepoPaths.resolve(folder, published))
                    .ifPresent(dir -> packer.verbatim(dir).forEach(entry -> needed.add(entry.path())));
        }
        return needed;
    }
}
