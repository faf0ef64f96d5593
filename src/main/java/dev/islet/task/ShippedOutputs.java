package dev.islet.task;

import dev.islet.app.task.BuildTask;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.OverlayTree;
import dev.islet.isolate.BuiltTree;
import dev.islet.pack.EnvFiles;
import dev.islet.pack.Packer;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Workspace;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lays a build's outputs over the repository. In a working tree, they take the place of what the user's own builds left. */
final class ShippedOutputs {
    private final SourceTree tree;
    private final Packer packer;
    private final Map<String, Optional<String>> ignoredFolders = new HashMap<>();

    private ShippedOutputs(Workspace workspace) {
        this.tree = workspace.tree();
        this.packer = new Packer(workspace.documents(), "", Set.of());
    }

    static BuiltTree layOver(Workspace workspace, BuildGraph graph, ActionSources built) {
        ShippedOutputs outputs = new ShippedOutputs(workspace);
        InstallInputs installation = graph.installation();
        // The checkout's manifests and lockfile are cut-down copies, and must not stand in for the source's.
        List<ArtifactFile> files = built.outputs().values().stream()
                .filter(file -> file.kind() != Entry.Kind.DIRECTORY
                        && !installation.isYarns(file.path())
                        && !installation.isInstallFile(file)
                        && !file.path().endsWith(".tsbuildinfo")
                        && !outputs.isCopyOfLocalEnvFile(file))
                .toList();
        Set<String> paths = files.stream().map(ArtifactFile::path).collect(Collectors.toSet());
        Set<String> hidden = new HashSet<>(built.removed());
        boolean isWorkingTree = workspace.tree().list("").stream()
                .anyMatch(entry -> !workspace.tree().isTracked(entry));
        if (isWorkingTree) {
            Stream<String> entryPoints = graph.steps().stream()
                    .filter(step -> step.task().kind() == BuildTask.Kind.BUILD)
                    .flatMap(step -> workspace.at(step.task().dir()).stream())
                    .flatMap(project -> project.entryPoints().stream()
                            .map(path -> RepoPaths.resolve(workspace.pathOf(project.dir()), path)))
                    .filter(path -> !RepoPaths.leavesRoot(path));
            Stream.concat(paths.stream(), entryPoints)
                    .flatMap(path -> outputs.ignoredFolderAround(RepoPaths.parent(path)).stream())
                    .filter(folder -> !installation.isManagers(folder))
                    .forEach(hidden::add);
            hidden.addAll(outputs.looseLeftovers(paths, installation));
        }
        return new BuiltTree(new OverlayTree(workspace.tree(), files, hidden), paths, true);
    }

    /** The outermost folder that git ignores, of this one and those above it. */
    private Optional<String> ignoredFolderAround(String folder) {
        if (folder.isEmpty()) {
            return Optional.empty();
        }
        if (!ignoredFolders.containsKey(folder)) {
            ignoredFolders.put(
                    folder,
                    ignoredFolderAround(RepoPaths.parent(folder))
                            .or(() -> Optional.of(folder)
                                    .filter(any -> packer.isUntracked(new Entry(folder, Entry.Kind.DIRECTORY, null)))));
        }
        return ignoredFolders.getOrDefault(folder, Optional.empty());
    }

    /** A compiler may write beside the sources. Then older ignored files of that kind, there and further down, are its leftovers. */
    private Set<String> looseLeftovers(Set<String> written, InstallInputs installation) {
        Map<String, Set<String>> endings = new TreeMap<>();
        written.stream()
                .filter(path -> !installation.isManagers(path)
                        && ignoredFolderAround(RepoPaths.parent(path)).isEmpty()
                        && !EnvFiles.isEnvFile(RepoPaths.name(path))
                        && packer.isUntracked(new Entry(path, Entry.Kind.FILE, null)))
                .forEach(path -> endings.computeIfAbsent(RepoPaths.parent(path), any -> new HashSet<>())
                        .add(endingOf(path)));
        Set<String> leftovers = new HashSet<>();
        endings.forEach((folder, kinds) -> addLeftovers(folder, kinds, leftovers));
        return leftovers;
    }

    private void addLeftovers(String folder, Set<String> endings, Set<String> leftovers) {
        for (Entry entry : tree.list(folder)) {
            if (!entry.isFolder() && endings.contains(endingOf(entry.path())) && packer.isUntracked(entry)) {
                leftovers.add(entry.path());
            } else if (entry.isFolder()
                    && !entry.name().equals("node_modules")
                    && ignoredFolderAround(entry.path()).isEmpty()
                    && !tree.isFile(RepoPaths.child(entry.path(), Workspace.MANIFEST))) {
                addLeftovers(entry.path(), endings, leftovers);
            }
        }
    }

    private static String endingOf(String path) {
        String name = RepoPaths.name(path);
        return name.substring(name.lastIndexOf('.') + 1);
    }

    /** Next.js copies the env files that it read into its self-contained output. */
    private boolean isCopyOfLocalEnvFile(ArtifactFile output) {
        return EnvFiles.isEnvFile(RepoPaths.name(output.path()))
                && RepoPaths.upwardsFrom(RepoPaths.parent(output.path())).stream()
                        .skip(1)
                        .flatMap(folder -> tree.list(folder).stream())
                        .filter(entry ->
                                entry.isFile() && EnvFiles.isEnvFile(entry.name()) && packer.isUntracked(entry))
                        .anyMatch(entry ->
                                Arrays.equals(tree.read(entry), output.content().bytes()));
    }
}
