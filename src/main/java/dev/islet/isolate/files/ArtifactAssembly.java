package dev.islet.isolate.files;

import dev.islet.archive.ArtifactFile;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.Option;
import dev.islet.isolate.Selection;
import dev.islet.isolate.manifest.ContentsDescriber;
import dev.islet.isolate.manifest.InstallFiles;
import dev.islet.isolate.select.OptionWarnings;
import dev.islet.lockfile.ArtifactPlaces;
import dev.islet.problem.Problem;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** The steps of gathering an artifact's files that every layout takes. */
public final class ArtifactAssembly {
    private final Selection selection;
    private final Workspace workspace;
    private final InstallFiles installation;
    private final BuiltTree built;
    private final GatheredFiles gathered;
    /** What stands at the top of a shipped package and doesn't ship, from the workspace root. */
    private final List<String> leftOut = new ArrayList<>();

    ArtifactAssembly(Selection selection, InstallFiles installation, BuiltTree built, GatheredFiles gathered) {
        this.selection = selection;
        this.workspace = selection.workspace();
        this.installation = installation;
        this.built = built;
        this.gathered = gathered;
    }

    static ArtifactPlaces placesOf(Selection selection, InstallFiles installation) {
        return new ArtifactPlaces(
                selection.workspace(),
                selection.graph().root().location(),
                Set.copyOf(installation.packageDirs().values()));
    }

    void addInstallFiles() {
        installation.written().forEach(gathered.files()::write);
        installation.copied().forEach(this::copyWhole);
    }

    /** Gives each workspace package with its place in the artifact. A folder that is only linked is copied as it is. */
    void forEachPackage(BiConsumer<String, Project> add) {
        installation
                .packageDirs()
                .forEach((place, dir) -> workspace
                        .at(dir)
                        .ifPresentOrElse(project -> add.accept(place, project), () -> copyWhole(place, dir)));
    }

    void addPackage(String place, Project project, List<Entry> entries) {
        String folder = workspace.pathOf(project.dir());
        Set<String> shippedNames = new HashSet<>(Set.of(Workspace.MANIFEST));
        for (Entry entry : entries) {
            String path = RepoPaths.below(folder, entry.path());
            shippedNames.add(path.indexOf('/') < 0 ? path : path.substring(0, path.indexOf('/')));
            gathered.add(RepoPaths.child(place, path), entry);
        }
        built.tree().list(folder).stream()
                .filter(entry -> !shippedNames.contains(entry.name()))
                .forEach(entry -> leftOut.add(RepoPaths.child(project.dir(), entry.name())));
    }

    /**
     * @param pathOptions the options whose paths must exist in the built tree
     * @param check the layout's own warnings about the finished files
     */
    ArtifactPlan finish(List<Option> pathOptions, Function<List<ArtifactFile>, List<Problem>> check) {
        selection.options().list(Option.EXTRA_FILES).ifPresent(gathered::addExtraFiles);
        List<ArtifactFile> files = gathered.finish();
        List<Problem> warnings = Stream.of(
                        selection.request().warnings(),
                        installation.warnings(),
                        new OptionWarnings(selection, built.tree()).all(pathOptions),
                        check.apply(files),
                        FileWarnings.secrets(files, built, workspace.documents().cache()),
                        gathered.warnings())
                .flatMap(List::stream)
                .distinct()
                .toList();
        return new ArtifactPlan(
                files,
                selection.options().format(),
                ContentsDescriber.withFilesLeftOut(installation.contents(), leftOut),
                warnings);
    }

    private void copyWhole(String place, String path) {
        Entry start =
                built.tree().resolve(workspace.pathOf(path)).orElseThrow(() -> workspace.missing(path, "The install"));
        // Yarn's lockfile has a hash of a copied folder, so not a byte of it may change.
        gathered.packer()
                .verbatim(start)
                .forEach(entry -> gathered.files()
                        .copy(RepoPaths.child(place, RepoPaths.below(start.path(), entry.path())), entry));
    }
}
