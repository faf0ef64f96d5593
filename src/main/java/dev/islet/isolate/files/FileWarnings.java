package dev.islet.isolate.files;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.document.ContentCache;
import dev.islet.document.Json;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.Selection;
import dev.islet.isolate.manifest.InstallFiles;
import dev.islet.javascript.ModuleLoader;
import dev.islet.pack.SecretScanner;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Problem;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What is worth a warning in an artifact's files: entry points that are missing, and secrets that aren't. */
final class FileWarnings {

    private FileWarnings() {}

    static List<Problem> missingEntryPoints(
            Selection selection, InstallFiles installation, List<ArtifactFile> files, Predicate<Project> isLoaded) {
        List<Problem> warnings = new ArrayList<>();
        Set<String> paths = files.stream().map(ArtifactFile::path).collect(Collectors.toSet());
        installation
                .packageDirs()
                .forEach((place, dir) -> selection
                        .workspace()
                        .at(dir)
                        .filter(project ->
                                !dir.isEmpty() || (selection.subproject().isEmpty() && !selection.rootIsOnlyAFrame()))
                        .filter(isLoaded)
                        .ifPresent(project -> missingEntryPoint(
                                        project,
                                        path -> paths.contains(RepoPaths.resolve(place, path))
                                                || (RepoPaths.leavesRoot(path)
                                                        && paths.contains(RepoPaths.resolve(dir, path))))
                                .ifPresent(path ->
                                        warnings.add(entryPointWarning(selection.workspace(), project, path)))));
        return warnings;
    }

    static List<Problem> secrets(List<ArtifactFile> files, BuiltTree built, ContentCache cache) {
        return files.stream()
                .filter(file -> !holdsOthersCode(file, built))
                .flatMap(file -> SecretScanner.find(file, cache).map(what -> secretWarning(file, what)).stream())
                .toList();
    }

    /** Packages, bundles of them and Yarn itself are full of examples, which aren't the repository's secrets. */
    private static boolean holdsOthersCode(ArtifactFile file, BuiltTree built) {
        return file.path().matches("(.*/)?\\.yarn/(releases|plugins)/.*")
                || (file.content() instanceof Content.Copied copied
                        && built.outputs().contains(copied.entry().path())
                        && (copied.entry().path().contains("node_modules/")
                                || file.path().matches(".*\\.([cm]?js|map)")));
    }

    private static Problem secretWarning(ArtifactFile file, String what) {
        return Problem.of(CoreCode.POSSIBLE_SECRET, file.path() + " is in the artifact and seems to hold " + what + ".")
                .withHint(
                        "If it shouldn't ship, leave it out with \"files\" or .npmignore. If it was committed, replace the secret.")
                .inFile(
                        file.content() instanceof Content.Copied copied
                                ? copied.entry().path()
                                : file.path());
    }

    /** The files that Node tries for a package's {@code main}, in order. */
    static List<String> mainCandidates(Project project) {
        String main = Json.text(project.manifest().path("main"));
        return main.isEmpty()
                ? List.of("index.js")
                : ModuleLoader.NODE.filesFor(main).toList();
    }

    /** Of many export conditions, some point at sources that aren't meant to ship, so one that does is enough. */
    private static Optional<String> missingEntryPoint(Project project, Predicate<String> ships) {
        Set<String> commands =
                new TreeSet<>(Project.commands(project.manifest()).values());
        List<String> modules = project.entryPoints().stream()
                .filter(path -> !path.contains("*") && !commands.contains(path))
                .toList();
        boolean loads = modules.stream().anyMatch(ships)
                || (!project.manifest().has("exports")
                        && mainCandidates(project).stream().anyMatch(ships));
        return Stream.concat(
                        loads ? Stream.of() : modules.stream(),
                        commands.stream().filter(ships.negate()))
                .findFirst();
    }

    private static Problem entryPointWarning(Workspace workspace, Project project, String path) {
        boolean committed = workspace.hasFile(RepoPaths.resolve(project.dir(), path));
        return Problem.of(
                        CoreCode.ENTRY_POINT_MISSING,
                        project.label() + " names the entry point " + path + ", which "
                                + (committed ? "its pack rules leave out." : "is neither in the commit nor built."))
                .withHint(
                        committed
                                ? "Add it to \"files\" in package.json."
                                : "Give the package a build script and let Islet build, or commit the file.")
                .inFile(workspace.pathOf(RepoPaths.child(project.dir(), Workspace.MANIFEST)));
    }
}
