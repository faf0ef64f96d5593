package dev.islet.isolate.files;

import dev.islet.archive.ArtifactFile;
import dev.islet.document.Documents;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.KnownLoads;
import dev.islet.isolate.Option;
import dev.islet.isolate.Platform;
import dev.islet.isolate.Selection;
import dev.islet.lockfile.ArtifactPlaces;
import dev.islet.lockfile.CredentialFilter;
import dev.islet.pack.FileSet;
import dev.islet.pack.Packer;
import dev.islet.pack.PathList;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Problem;
import dev.islet.problem.Suggestions;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The files of an artifact while they are gathered, and what is worth a warning about them. Paths are from the repository's root. */
final class GatheredFiles {
    private final Selection selection;
    private final Workspace workspace;
    private final BuiltTree built;
    private final Documents documents;
    private final ArtifactPlaces places;
    private final Packer packer;
    private final FileSet files;
    private final Predicate<String> isScratch;
    private final List<Problem> warnings = new ArrayList<>();

    GatheredFiles(Selection selection, BuiltTree built, ArtifactPlaces places, Predicate<String> isScratch) {
        this.selection = selection;
        this.workspace = selection.workspace();
        this.built = built;
        this.places = places;
        this.isScratch = isScratch;
        this.documents = new Documents(
                built.tree(),
                workspace.documents().limits(),
                workspace.documents().cache());
        Set<String> foreign = new HashSet<>();
        workspace.projects().forEach(project -> foreign.add(workspace.pathOf(project.dir())));
        selection
                .options()
                .text(Option.ISOLATE_DIR_NAME)
                .ifPresent(dir -> foreign.add(RepoPaths.resolve(workspace.pathOf(selection.dir()), dir)));
        this.packer = new Packer(documents, workspace.root(), foreign);
        this.files = new FileSet(documents, packer, this::isLocal);
    }

    /** Of the built tree. */
    Documents documents() {
        return documents;
    }

    Packer packer() {
        return packer;
    }

    FileSet files() {
        return files;
    }

    List<Problem> warnings() {
        return warnings;
    }

    List<ArtifactFile> finish() {
        List<ArtifactFile> all = files.finish();
        files.withheld().forEach(this::warnOfEnvFile);
        return all;
    }

    /** Whether a file is a developer's own: in a working tree, ignored by git, and not made by this job. */
    boolean isLocal(Entry entry) {
        return !built.outputs().contains(entry.path())
                && workspace
                        .tree()
                        .find(entry.path())
                        .filter(packer::isUntracked)
                        .isPresent();
    }

    private void warnOfEnvFile(String place, Entry file) {
        // Firebase has its own rules for the env files beside package.json, which the platform step applies.
        if (place.matches("\\.(env|secret)[^/]*")
                && selection.options().platform().equals(Optional.of(Platform.FIREBASE))) {
            return;
        }
        warnings.add(
                Problem.of(CoreCode.ENV_FILE_LEFT_OUT, file.path() + " is not in the artifact, because git ignores it.")
                        .withHint("Set its variables where the app runs. To ship the file, name it in extraFiles.")
                        .inFile(file.path()));
    }

    void addSources(String path) {
        built.tree()
                .find(path)
                .ifPresent(start -> packer.sources(start, built.outputs()).forEach(this::addInPlace));
    }

    void addExtraFiles(List<String> globs) {
        List<String> exclusions =
                globs.stream().filter(glob -> glob.startsWith("!")).toList();
        boolean slim = selection.options().flag(Option.SLIM);
        for (String glob : globs) {
            if (glob.startsWith("!") || (slim && KnownLoads.namesInstalledFiles(glob))) {
                continue;
            }
            List<Entry> matched = packer.matching(new PathList(
                    Stream.concat(Stream.of(glob), exclusions.stream()).toList()));
            matched.forEach(entry -> files.askFor(placeOf(entry)));
            matched.forEach(this::addInPlace);
            if (matched.isEmpty()) {
                warnings.add(
                        Problem.of(CoreCode.EXTRA_FILES_UNMATCHED, "No file matches \"" + glob + "\" of extraFiles.")
                                .withHint("Globs start at the workspace root. " + nearestTo(glob)));
            }
        }
    }

    /** The names beside the first part of a glob that leads nowhere. */
    private String nearestTo(String glob) {
        String missing = RepoPaths.upwardsFrom(RepoPaths.normalize(glob)).stream()
                .takeWhile(path -> built.tree().find(workspace.pathOf(path)).isEmpty())
                .reduce("", (inner, outer) -> outer);
        return Suggestions.didYouMean(
                RepoPaths.name(missing),
                built.tree().list(workspace.pathOf(RepoPaths.parent(missing))).stream()
                        .map(Entry::name)
                        .toList());
    }

    private void addInPlace(Entry entry) {
        add(placeOf(entry), entry);
    }

    private String placeOf(Entry entry) {
        return places.of(RepoPaths.below(workspace.root(), entry.path()));
    }

    void add(String place, Entry entry) {
        if (isScratch.test(entry.path())) {
            return;
        }
        if (entry.isFile() && CredentialFilter.SETTINGS_FILES.contains(entry.name()) && !files.contains(place)) {
            String text = documents.looseText(entry);
            String clean = CredentialFilter.clean(entry.name(), text);
            files.write(place, clean);
            if (!clean.equals(text)) {
                warnings.add(CredentialFilter.warning(entry.path()));
            }
        } else {
            files.copy(place, entry);
        }
    }
}
