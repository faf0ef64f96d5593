package dev.islet.task;

import dev.islet.action.ToolVersions;
import dev.islet.archive.ArtifactFile;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Selection;
import dev.islet.pack.Packer;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The files that a build installs, each at its place in the repository. */
final class BuildInstalls {
    private BuildInstalls() {}

    /** @param plan of the part, in the {@code workspace} layout */
    static InstallInputs ofPart(Selection part, ArtifactPlan plan, Map<String, String> variables) {
        Workspace workspace = part.workspace();
        Map<String, ArtifactFile> files = new TreeMap<>();
        plan.files().forEach(file -> files.put(workspace.pathOf(file.path()), file.at(workspace.pathOf(file.path()))));
        part.buildInputs()
                .aboveWorkspace()
                .forEach(
                        path -> workspace.tree().find(path).ifPresent(entry -> addAll(workspace.tree(), entry, files)));
        return new InstallInputs(
                withRunnableBins(part, files.values()),
                workspace.root(),
                InstallInputs.packageDirsOf(plan, workspace.root()),
                ToolVersions.of(part, workspace.manager().family()),
                variables,
                machine -> OptionalPackages.of(part, plan, machine, true),
                InstallInputs.Purpose.BUILD,
                Optional.empty());
    }

    private static void addAll(SourceTree tree, Entry entry, Map<String, ArtifactFile> files) {
        if (!entry.isFolder()) {
            files.put(entry.path(), ArtifactFile.copy(entry.path(), tree, entry));
        } else if (!entry.name().equals("node_modules")) {
            tree.list(entry.path()).forEach(child -> addAll(tree, child, files));
        }
    }

    /** An install makes these executable, and a reused install would not. */
    private static List<ArtifactFile> withRunnableBins(Selection part, Collection<ArtifactFile> files) {
        Set<String> bins = new HashSet<>();
        for (Project project : part.packages()) {
            Project.commands(project.manifest())
                    .values()
                    .forEach(bin -> bins.add(RepoPaths.resolve(part.workspace().pathOf(project.dir()), bin)));
        }
        return files.stream()
                .map(file -> file.kind() == Entry.Kind.FILE && bins.contains(file.path())
                        ? new ArtifactFile(file.path(), Entry.Kind.EXECUTABLE, file.content())
                        : file)
                .toList();
    }

    /** A part's install, with all other files and packages of the workspace. */
    static InstallInputs ofWholeWorkspace(Workspace workspace, InstallInputs layout) {
        SourceTree tree = workspace.tree();
        Map<String, ArtifactFile> files = new TreeMap<>();
        layout.files().forEach(file -> files.put(file.path(), file));
        Packer packer = new Packer(workspace.documents(), workspace.root(), Set.of());
        for (Entry top : tree.list(workspace.root())) {
            if (!top.name().equals("node_modules") && !packer.isUntracked(top)) {
                packer.sources(top, Set.of())
                        .forEach(entry -> files.put(entry.path(), ArtifactFile.copy(entry.path(), tree, entry)));
            }
        }
        List<String> dirs = Stream.concat(layout.packageDirs().stream(), workspace.foldersByName().values().stream())
                .distinct()
                .toList();
        return new InstallInputs(
                List.copyOf(files.values()),
                layout.root(),
                dirs,
                layout.pins(),
                layout.variables(),
                layout.optionalPackages(),
                InstallInputs.Purpose.BUILD,
                Optional.empty());
    }
}
