package dev.islet.isolate.files;

import dev.islet.app.task.BuildInputs;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.Selection;
import dev.islet.isolate.manifest.InstallFiles;
import dev.islet.pack.Packer;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Problem;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Project;
import dev.islet.workspace.Subproject;
import dev.islet.workspace.Workspace;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Gathers what belongs to no shipped package: the root's configs, subprojects, and what builds and scripts name. */
final class FilesBesidePackages {
    /** What tools look for in the folders above a package. Documents and the like stay out, so that they change no digest. */
    private static final Pattern ROOT_CONFIG = Pattern.compile(
            "[jt]sconfig.*\\.json|.*\\.(config|base|shared|preset|workspace)\\.\\w+|\\.[\\w-]+rc(\\.\\w+)?|(turbo|nx|lerna|biome|deno)\\.jsonc?|.*\\.d\\.ts"
                    + "|\\.(gitignore|npmignore|node-version|tool-versions)");

    private static final Pattern CONFIG_OF_OTHERS =
            Pattern.compile("isolate\\.config\\..*|\\.(npm|yarn|net|env|firebase)rc.*");

    private static final Pattern NOT_FOR_BUILDS = Pattern.compile("\\.(?!env|nxignore).*|(?i:.*\\.md|docs?)");

    private final Selection selection;
    private final Workspace workspace;
    private final InstallFiles installation;
    private final BuiltTree built;
    private final GatheredFiles gathered;

    FilesBesidePackages(Selection selection, InstallFiles installation, BuiltTree built, GatheredFiles gathered) {
        this.selection = selection;
        this.workspace = selection.workspace();
        this.installation = installation;
        this.built = built;
        this.gathered = gathered;
    }

    /** A script may name a file or folder outside its package, but not one that holds packages. */
    void addNamedByScripts() {
        installation.scriptFiles().stream()
                .map(workspace::pathOf)
                .filter(path -> selection.subproject().isPresent()
                        || workspace
                                .holding(path)
                                .filter(owner -> !installation.packageDirs().containsValue(owner.dir()))
                                .isPresent())
                .flatMap(path -> built.tree().find(path).stream())
                .filter(entry -> !gathered.isLocal(entry) && !holdsAProject(entry))
                .forEach(entry -> gathered.addSources(entry.path()));
    }

    private boolean holdsAProject(Entry entry) {
        return entry.isFolder()
                && Stream.concat(
                                workspace.projects().stream().map(Project::dir),
                                selection.subproject().stream()
                                        .flatMap(any -> workspace.subprojects().stream())
                                        .map(Subproject::dir))
                        .anyMatch(dir -> RepoPaths.contains(entry.path(), workspace.pathOf(dir)));
    }

    /** @param wanted which of the root's files and folders belong to it, of those that hold no project */
    void addSubproject(Stream<String> dirs, Predicate<String> wanted) {
        dirs.map(workspace::pathOf).forEach(gathered::addSources);
        workspace.tree().list(workspace.root()).stream()
                .filter(entry -> wanted.test(entry.name())
                        && !Packer.MANAGER_FILES.contains(entry.name())
                        && !gathered.packer().isUntracked(entry)
                        && !holdsAProject(entry))
                .filter(entry -> !CONFIG_OF_OTHERS.matcher(entry.name()).matches()
                        && !selection.buildInputs().rewritten().containsKey(entry.path()))
                .forEach(entry -> gathered.addSources(entry.path()));
    }

    void addRootFrame() {
        for (Entry entry : built.tree().list(workspace.root())) {
            if (!entry.isFolder()
                    && ROOT_CONFIG.matcher(entry.name()).matches()
                    && !CONFIG_OF_OTHERS.matcher(entry.name()).matches()
                    && !selection.buildInputs().rewritten().containsKey(entry.path())
                    && !gathered.packer().isUntracked(entry)) {
                gathered.add(entry.name(), entry);
            }
        }
        installation.scriptFiles().stream()
                .filter(workspace::hasFile)
                .forEach(path ->
                        gathered.addSources(workspace.pathOf(path.contains("/") ? RepoPaths.parent(path) : path)));
    }

    void addBuildInputs() {
        BuildInputs inputs = selection.buildInputs();
        new TreeSet<>(inputs.paths()).forEach(gathered::addSources);
        Stream<String> subprojects = Stream.of(
                        Stream.of(selection.dir()),
                        selection.request().scope().alsoNeeded().stream(),
                        inputs.packageDirs().stream().map(path -> RepoPaths.below(workspace.root(), path)))
                .flatMap(dirs -> dirs)
                .filter(dir -> workspace.at(dir).isEmpty())
                .sorted();
        addSubproject(
                subprojects,
                name -> selection.subproject().isPresent()
                        && !NOT_FOR_BUILDS.matcher(name).matches());
        inputs.rewritten()
                .forEach((path, text) -> gathered.files().write(RepoPaths.below(workspace.root(), path), text));
        new TreeSet<>(inputs.aboveWorkspace())
                .forEach(path -> gathered.warnings()
                        .add(Problem.of(
                                        CoreCode.BUILD_INPUT_OUTSIDE,
                                        "A build needs " + path
                                                + ", which lies outside the workspace and so isn't in the artifact.")
                                .withHint("Move it into the workspace, or let Islet build with the isolate layout.")
                                .inFile(path)));
    }
}
