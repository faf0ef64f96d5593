package dev.islet.inputs;

import dev.islet.pack.Packer;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Where a workspace's packages and subprojects lie. A dir is from the workspace root, and a path from the repository's. */
public final class Members {
    private final Workspace workspace;
    private final Map<String, String> dirsByFolder = new TreeMap<>();
    private final Set<String> subprojectDirs = new HashSet<>();
    private final Set<String> parents = new TreeSet<>();
    private final Set<String> holders = new HashSet<>();
    private final Map<String, List<Project>> byCommand = new HashMap<>();

    Members(Workspace workspace) {
        this.workspace = workspace;
        workspace.subprojects().forEach(subproject -> subprojectDirs.add(subproject.dir()));
        Stream.concat(workspace.projects().stream().map(Project::dir), subprojectDirs.stream())
                .filter(dir -> !dir.isEmpty())
                .forEach(dir -> dirsByFolder.put(workspace.pathOf(dir), dir));
        dirsByFolder.keySet().forEach(folder -> parents.add(RepoPaths.parent(folder)));
        Stream.concat(Stream.of(workspace.root()), parents.stream())
                .forEach(folder -> holders.addAll(RepoPaths.upwardsFrom(folder)));
        for (Project project : workspace.projects()) {
            Project.commands(project.manifest())
                    .keySet()
                    .forEach(name -> byCommand
                            .computeIfAbsent(name, any -> new ArrayList<>())
                            .add(project));
        }
    }

    /** A folder that npm links is installed like a package. An Nx project's manifest, if it is no package, is not. */
    public Optional<Project> projectAt(String dir) {
        return subprojectDirs.contains(dir) ? Optional.empty() : workspace.read(dir);
    }

    /** The dir of the innermost member, other than the root, that holds a path. */
    public Optional<String> ownerOf(String path) {
        return RepoPaths.upwardsFrom(path).stream()
                .flatMap(folder -> Stream.ofNullable(dirsByFolder.get(folder)))
                .findFirst();
    }

    /** Whether a folder is the root, or has members below it. */
    public boolean liesAbove(String folder) {
        return holders.contains(folder);
    }

    /** Whether a path is in no member, and holds none. */
    public boolean isLoose(String path) {
        return !liesAbove(path) && ownerOf(path).isEmpty();
    }

    /** The outermost files and folders below a folder that are loose. */
    Stream<Entry> looseEntriesIn(String folder) {
        return workspace.tree().list(folder).stream()
                .filter(entry ->
                        !dirsByFolder.containsKey(entry.path()) && !Packer.MANAGER_FILES.contains(entry.name()))
                .flatMap(entry -> liesAbove(entry.path()) ? looseEntriesIn(entry.path()) : Stream.of(entry));
    }

    Stream<String> dirsBelow(String folder) {
        return dirsByFolder.entrySet().stream()
                .filter(entry -> RepoPaths.contains(folder, entry.getKey()))
                .map(Map.Entry::getValue);
    }

    /** The folders that members lie directly in. */
    Set<String> parents() {
        return parents;
    }

    List<Project> withCommand(String name) {
        return byCommand.getOrDefault(name, List.of());
    }
}
