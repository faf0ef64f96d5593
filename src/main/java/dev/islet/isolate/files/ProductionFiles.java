package dev.islet.isolate.files;

import dev.islet.app.AppStart;
import dev.islet.app.runtime.Application;
import dev.islet.app.runtime.SubprojectSources;
import dev.islet.archive.ArtifactFile;
import dev.islet.document.Json;
import dev.islet.isolate.Additions;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.KnownLoads;
import dev.islet.isolate.Option;
import dev.islet.isolate.Selection;
import dev.islet.isolate.manifest.InstallFiles;
import dev.islet.lockfile.ArtifactPlaces;
import dev.islet.pack.Packer;
import dev.islet.source.RepoPaths;
import dev.islet.tsconfig.TsConfigs;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The files that a built application runs with: what each package would publish, and what the program needs beyond that. */
public final class ProductionFiles {
    private final Selection selection;
    private final Workspace workspace;
    private final InstallFiles installation;
    private final BuiltTree built;
    private final Application application;
    private final ArtifactPlaces places;
    private final RuntimeFiles runtime;
    private final GatheredFiles gathered;
    private final Packer packer;

    public ProductionFiles(Selection selection, InstallFiles installation, BuiltTree built, Application application) {
        this.selection = selection;
        this.workspace = selection.workspace();
        this.installation = installation;
        this.built = built;
        this.application = application;
        this.places = ArtifactAssembly.placesOf(selection, installation);
        this.runtime = new RuntimeFiles(application, built.outputs(), places);
        this.gathered = new GatheredFiles(selection, built, places, runtime::isScratch);
        this.packer = gathered.packer();
    }

    /** @param subproject its sources, where the target is one */
    public AssembledArtifact assemble(
            Optional<SubprojectSources> subproject, RestoredOutputs restored, Additions additions) {
        ArtifactAssembly assembly = new ArtifactAssembly(selection, installation, built, gathered);
        FilesBesidePackages beside = new FilesBesidePackages(selection, installation, built, gathered);
        assembly.addInstallFiles();
        runtime.addFrameworkOutput(gathered.files());
        assembly.forEachPackage((place, project) -> {
            if (project.dir().isEmpty() && subproject.isPresent()) {
                beside.addSubproject(subproject.get().dirs().stream(), subproject.get()::mayRead);
            } else if (!project.dir().isEmpty() || !selection.rootIsOnlyAFrame()) {
                assembly.addPackage(
                        place,
                        project,
                        packer.packed(
                                workspace.pathOf(project.dir()),
                                project.manifest(),
                                outputsOf(project),
                                neededBy(project)));
            }
        });
        beside.addNamedByScripts();
        runtime.addTheRest(gathered);
        additions.paths().forEach(gathered::addSources);
        restored.addTo(gathered.files(), built.tree(), runtime::placeOf, places);
        ArtifactPlan plan = assembly.finish(
                List.of(Option.BUILD_DIR_NAME, Option.TSCONFIG_PATH),
                files -> FileWarnings.missingEntryPoints(selection, installation, files, this::isLoaded));
        Set<String> asked = new HashSet<>(gathered.files().askedFor());
        for (String path : additions.paths()) {
            plan.files().stream()
                    .map(ArtifactFile::path)
                    .filter(file -> RepoPaths.contains(runtime.placeOf(path), file))
                    .forEach(asked::add);
        }
        return runtime.describe(
                plan,
                installation.rootManifest(),
                KnownLoads.of(application, runtime::placeOf, asked, additions.packages()));
    }

    /** Whether something may load a package's entry points. Where the program itself isn't there yet, anything may. */
    private boolean isLoaded(Project project) {
        AppStart.Kind kind = application.launch().kind();
        boolean isTarget = project.dir().equals(selection.target().dir());
        boolean isStarted = kind == AppStart.Kind.SERVER || kind == AppStart.Kind.SITE;
        return (kind != AppStart.Kind.SITE
                        && application.launch().framework().isEmpty()
                        && application.modules().files().isEmpty())
                || kind == AppStart.Kind.LIBRARY
                || (isTarget
                        ? !isStarted
                        : application.modules().missing().stream()
                                .anyMatch(use -> use.packageName().equals(project.name())));
    }

    /** Where a package's build writes. A working tree has such folders although git ignores them. */
    private Set<String> outputsOf(Project project) {
        String folder = workspace.pathOf(project.dir());
        boolean isTarget = project.dir().equals(selection.target().dir());
        Set<String> outputs = new HashSet<>(built.outputs());
        Stream<String> started = application.modules().files().keySet().stream()
                .filter(path -> isTarget && RepoPaths.contains(folder, path) && !path.contains("/node_modules/"))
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
