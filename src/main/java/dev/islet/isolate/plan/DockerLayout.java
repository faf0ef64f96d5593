package dev.islet.isolate.plan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.isolate.Additions;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.IsolationRequest;
import dev.islet.isolate.Selection;
import dev.islet.isolate.files.WorkspaceFiles;
import dev.islet.isolate.manifest.InstallFiles;
import dev.islet.isolate.manifest.WorkspaceManifests;
import dev.islet.isolate.select.WorkspaceSelector;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.PackageOrigin;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import tools.jackson.databind.node.ObjectNode;

/** Splits a cut-down workspace into {@code json/}, which changes only with its dependencies, and {@code full/}. */
final class DockerLayout implements ArtifactLayout {
    /** What an install reads of a manifest, besides settings. Hooks stay out: the files that they run come with {@code full/}. */
    private static final Set<String> INSTALL_FIELDS = Set.of(
            "name",
            "version",
            "private",
            "bin",
            "engines",
            "devEngines",
            "os",
            "cpu",
            "libc",
            "packageManager",
            "workspaces",
            "publishConfig",
            "installConfig",
            "dependencies",
            "devDependencies",
            "optionalDependencies",
            "peerDependencies",
            "dependenciesMeta",
            "peerDependenciesMeta",
            "bundleDependencies",
            "bundledDependencies");

    private static final String NODE_SHEBANG = "#!/usr/bin/env node";

    @Override
    public Selection select(IsolationRequest request) {
        return WorkspaceSelector.select(request);
    }

    @Override
    public InstallFiles installFiles(Selection selection, ReleaseLookup registry) {
        return InstallFiles.of(selection, new WorkspaceManifests(), registry);
    }

    @Override
    public AssembledArtifact assemble(
            Selection selection, BuiltTree built, Additions additions, ReleaseLookup registry) {
        InstallFiles installation = installFiles(selection, registry);
        ArtifactPlan whole = WorkspaceFiles.assemble(selection, installation, built);
        return AssembledArtifact.unbuilt(whole.withFiles(split(whole.files(), installation, selection.graph())));
    }

    private static List<ArtifactFile> split(
            List<ArtifactFile> files, InstallFiles installation, DependencyGraph graph) {
        Set<String> commands = new HashSet<>();
        Set<String> takenWhole = new HashSet<>(installation.copied().keySet());
        Set<String> injected = locations(graph, node -> node.origin() == PackageOrigin.FOLDER);
        Set<String> linked = locations(graph, LockedPackage::isWorkspace);
        installation.packageDirs().forEach((place, dir) -> {
            if (injected.contains(dir)) {
                takenWhole.add(place);
            } else if (linked.contains(dir)) {
                Project.commands(requireNonNull(
                                installation.manifests().get(RepoPaths.child(place, Workspace.MANIFEST))))
                        .values()
                        .stream()
                        .filter(path -> !path.isEmpty() && !RepoPaths.leavesRoot(path))
                        .forEach(path -> commands.add(RepoPaths.child(place, path)));
            }
        });

        SortedMap<String, ArtifactFile> split = new TreeMap<>();
        Consumer<ArtifactFile> add = file -> split.put(file.path(), file);
        commands.forEach(path -> add.accept(standIn(path, NODE_SHEBANG)));
        for (ArtifactFile file : files) {
            String path = file.path();
            ObjectNode manifest = installation.manifests().get(path);
            boolean command = commands.contains(path) && file.kind() != Entry.Kind.SYMLINK;
            // An install makes a command executable, and copying full/ over it must not undo that.
            add.accept(new ArtifactFile("full/" + path, command ? Entry.Kind.EXECUTABLE : file.kind(), file.content()));
            if (RepoPaths.upwardsFrom(path).stream().anyMatch(takenWhole::contains)
                    || (manifest == null && installation.written().containsKey(path))) {
                add.accept(file.at("json/" + path));
            } else if (manifest != null) {
                add.accept(ArtifactFile.text(
                        "json/" + path,
                        reduced(manifest, path.equals(Workspace.MANIFEST) ? installation.patchCommand() : "")));
            } else if (command) {
                add.accept(standIn(
                        path,
                        new String(file.content().bytes(), UTF_8)
                                .lines()
                                .limit(1)
                                .filter(line -> line.startsWith("#!"))
                                .findFirst()
                                .orElse(NODE_SHEBANG)));
            }
        }
        return List.copyOf(split.values());
    }

    /** The folders of such nodes, if something depends on them. */
    private static Set<String> locations(DependencyGraph graph, Predicate<LockedPackage> kind) {
        return graph.edgesByNode().values().stream()
                .flatMap(List::stream)
                .map(LockedDependency::to)
                .filter(kind)
                .map(LockedPackage::location)
                .collect(Collectors.toSet());
    }

    private static String reduced(ObjectNode manifest, String patchCommand) {
        ObjectNode reduced = Json.sorted(Json.filter(
                manifest, field -> INSTALL_FIELDS.contains(field) || PrunedWorkspace.ROOT_SETTINGS.contains(field)));
        if (!patchCommand.isEmpty()) {
            reduced.putObject("scripts").put("postinstall", patchCommand);
        }
        return JsonWriter.pretty(reduced);
    }

    /** A manager links a command only if its file is there, and reads its first line. Run by mistake, this one fails in any language. */
    private static ArtifactFile standIn(String path, String shebang) {
        return new ArtifactFile(
                "json/" + path,
                Entry.Kind.EXECUTABLE,
                Content.of(shebang + "\nthis file stands in until full/ is copied and built\n"));
    }
}
