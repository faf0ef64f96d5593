package dev.islet.app.task;

import dev.islet.document.Json;
import dev.islet.inputs.BuildReads;
import dev.islet.inputs.InputGraph;
import dev.islet.javascript.FileKind;
import dev.islet.pack.EnvFiles;
import dev.islet.pack.Glob;
import dev.islet.pack.Packer;
import dev.islet.source.Entry;
import dev.islet.source.Reachable;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells by modification times whether the git-ignored output in a working tree was built from today's inputs. */
final class OutputAges {
    private static final String RUSH_LOCKFILE = "common/config/rush/pnpm-lock.yaml";

    private final Workspace workspace;
    private final SourceTree tree;
    private final InputGraph graph;
    private final BuildReads reads;
    private final Packer packer;
    private final PackageRecipes recipes;
    private final Map<String, List<Entry>> outputsByDir = new HashMap<>();
    private final Map<String, List<Entry>> sourcesByPath = new HashMap<>();
    private final Map<String, Boolean> currentByDir = new HashMap<>();

    OutputAges(Workspace workspace, PackageRecipes recipes) {
        this.workspace = workspace;
        this.tree = workspace.tree();
        this.graph = InputGraph.of(workspace);
        this.reads = new BuildReads(graph, true);
        this.packer = new Packer(workspace.documents(), "", Set.of());
        this.recipes = recipes;
    }

    boolean isUpToDate(Project project) {
        if (!isNewerThanSources(project)) {
            return false;
        }
        Instant built = Collections.min(timesOf(outputsOf(project)));
        return Reachable.from(List.of(project.dir()), graph::membersNeededBy).stream()
                .filter(dir -> !dir.equals(project.dir()))
                .flatMap(dir -> workspace.at(dir).stream())
                .allMatch(other ->
                        (recipes.hasEntries(other) || recipes.script(other).isEmpty())
                                && (outputsOf(other).isEmpty()
                                        || (isNewerThanSources(other)
                                                && Collections.max(timesOf(outputsOf(other)))
                                                        .isBefore(built))));
    }

    /** The oldest file of the output counts, since a build may have stopped halfway, or left some files as they were. */
    private boolean isNewerThanSources(Project project) {
        return currentByDir.computeIfAbsent(project.dir(), dir -> {
            List<Entry> outputs = outputsOf(project);
            if (outputs.isEmpty()) {
                return false;
            }
            Instant oldest = Collections.min(timesOf(outputs));
            // A folder's time tells of a deleted or renamed file. The build itself changes those that it writes into.
            Set<String> written = outputs.stream()
                    .flatMap(file -> RepoPaths.upwardsFrom(file.path()).stream())
                    .collect(Collectors.toSet());
            Stream<Entry> scratch = tree.list(workspace.pathOf(dir)).stream()
                    .filter(entry -> entry.isFile() && FileKind.SCRATCH.matches(entry.name()));
            Instant finished = Collections.max(
                    timesOf(Stream.concat(outputs.stream(), scratch).toList()));
            // Where only the root's script builds a package, what the root reads counts too.
            boolean builtByRoot =
                    recipes.build(project).filter(task -> task.dir().isEmpty()).isPresent();
            return (builtByRoot ? Stream.of(dir, "") : Stream.of(dir))
                    .flatMap(this::inputsOf)
                    .allMatch(input -> (input.isFolder() && written.contains(input.path()))
                            ? !tree.modified(input).isAfter(finished)
                            : tree.modified(input).isBefore(oldest));
        });
    }

    private Stream<Entry> inputsOf(String dir) {
        Stream<Entry> lockfiles = Stream.concat(Packer.MANAGER_FILES.stream(), Stream.of(RUSH_LOCKFILE))
                .flatMap(name -> tree.find(workspace.pathOf(name)).stream());
        Stream<Entry> envFiles =
                tree.list(workspace.pathOf(dir)).stream().filter(entry -> EnvFiles.isEnvFile(entry.name()));
        return Stream.concat(
                Stream.concat(lockfiles, envFiles).filter(Entry::isFile),
                reads.pathsReadBy(dir).stream().flatMap(path -> sourcesAt(path).stream()));
    }

    /** What git doesn't ignore in a folder, with the folders themselves. A file that is named counts even if it is ignored. */
    private List<Entry> sourcesAt(String path) {
        return sourcesByPath.computeIfAbsent(path, any -> {
            Entry top = tree.find(path).orElseThrow();
            if (!top.isFolder() || packer.isUntracked(top)) {
                return top.isFolder() ? List.of() : List.of(top);
            }
            List<Entry> files = packer.sources(top, Set.of());
            Stream<Entry> folders = files.stream()
                    .flatMap(file -> RepoPaths.upwardsFrom(RepoPaths.parent(file.path())).stream())
                    .filter(above -> RepoPaths.contains(top.path(), above))
                    .distinct()
                    .flatMap(folder -> Stream.concat(
                            tree.find(folder).stream(),
                            tree.list(folder).stream().filter(this::isEmptied)));
            return Stream.concat(files.stream(), folders).toList();
        });
    }

    private boolean isEmptied(Entry entry) {
        return entry.isFolder() && tree.list(entry.path()).isEmpty() && !packer.isUntracked(entry);
    }

    /** The git-ignored files in the folders that its entry points and its {@code files} name. */
    private List<Entry> outputsOf(Project project) {
        String folder = workspace.pathOf(project.dir());
        Stream<String> listed =
                Json.strings(project.manifest().path("files")).stream().map(glob -> RepoPaths.resolve(folder, glob));
        return outputsByDir.computeIfAbsent(
                project.dir(),
                dir -> Stream.concat(recipes.entriesOf(project).stream(), listed)
                        .map(Glob::fixedStart)
                        .flatMap(path -> RepoPaths.upwardsFrom(path).stream()
                                .filter(above -> !RepoPaths.contains(above, folder))
                                .reduce((inner, outer) -> outer)
                                .stream())
                        .distinct()
                        .flatMap(top -> tree.find(top).stream())
                        .flatMap(this::ignoredFilesIn)
                        .filter(file ->
                                !EnvFiles.isEnvFile(file.name()) && !file.name().equals(".DS_Store"))
                        .toList());
    }

    private Stream<Entry> ignoredFilesIn(Entry top) {
        Set<Entry> tracked = packer.isUntracked(top) ? Set.of() : Set.copyOf(packer.sources(top, Set.of()));
        return packer.verbatim(top).stream().filter(file -> !tracked.contains(file));
    }

    private List<Instant> timesOf(List<Entry> files) {
        return files.stream().map(tree::modified).toList();
    }
}
