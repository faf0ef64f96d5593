package dev.islet.build;

import dev.islet.app.task.BuildTask;
import dev.islet.app.task.PlannedTasks;
import dev.islet.app.task.RequestedBuild;
import dev.islet.app.task.TaskPlanner;
import dev.islet.archive.Archives;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Format;
import dev.islet.build.install.InstallInputs;
import dev.islet.build.sandbox.ToolVersions;
import dev.islet.document.Json;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.BuildMode;
import dev.islet.isolate.BuildScope;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.Layout;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.isolate.plan.Isolator;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.manager.PackageManagers;
import dev.islet.pack.Packer;
import dev.islet.script.ShellScript;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.LocalSpec;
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
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns the outline of a build into its plan, by cutting the workspace down for each task. */
final class BuildPlanner {
    private final Selection selection;
    private final Workspace workspace;
    private final Isolator isolator;
    private final ReleaseLookup registry;
    private final TaskPlanner tasks;

    /** One package's {@code workspace} layout. */
    private record Cut(Selection selection, ArtifactPlan plan, List<ArtifactFile> files, String hash) {}

    BuildPlanner(Selection selection, Isolator isolator, ReleaseLookup registry) {
        this.selection = selection;
        this.workspace = selection.workspace();
        this.isolator = isolator;
        this.registry = registry;
        this.tasks = new TaskPlanner(new RequestedBuild(
                workspace,
                selection.target(),
                selection.subproject(),
                selection.packages(),
                selection.options().build() == BuildMode.ALWAYS,
                PackageManagers.of(workspace).facts().runProgram("")));
    }

    /** Whether a build is asked for at all; the answer reads little more than the manifests. */
    static boolean mayBuild(Options options) {
        return options.build() == BuildMode.ALWAYS
                || (options.build() == BuildMode.AUTO && options.layout() == Layout.ISOLATE);
    }

    boolean hasWork() {
        return selection.options().text(Option.BUILD_COMMAND).isPresent() || tasks.hasWork();
    }

    /** Whether the artifact would lack something that it names, if nothing were built. */
    boolean isRequired() {
        return selection.options().text(Option.BUILD_COMMAND).isPresent() || tasks.isRequired();
    }

    BuildPlan plan(boolean allRootTools) {
        Project root = workspace.rootProject();
        Optional<List<String>> chosen = selection.options().list(Option.ROOT_TOOLS);
        Set<String> declared = new TreeSet<>();
        DependencyKind.FIELDS.forEach(kind -> declared.addAll(
                kind == DependencyKind.DEV
                        ? chosen.orElse(List.copyOf(root.declared(kind).keySet()))
                        : root.declared(kind).keySet()));
        boolean rootIsBuilt =
                selection.subproject().isEmpty() && selection.packages().contains(root);
        boolean mayPrune = chosen.isEmpty() && !rootIsBuilt;
        boolean linksToNothing = mayPrune && declared.removeAll(danglingLinks(root));
        boolean prunes = mayPrune && !allRootTools;
        PlannedTasks outline = tasks.outline(
                selection.options().text(Option.BUILD_COMMAND), prunes ? Optional.empty() : Optional.of(declared));
        boolean hasAll = !prunes || outline.rootTools().equals(declared);
        Optional<Set<String>> tools = hasAll && !linksToNothing ? Optional.empty() : Optional.of(outline.rootTools());

        Set<String> everything = new TreeSet<>(outline.alsoNeeded().keySet());
        outline.alsoNeeded().values().forEach(everything::addAll);
        Cut whole =
                cut(select(selection.target(), new BuildScope(tools, outline.hoisted(), everything, outline.words())));
        // Packages in a cycle, or all that the root's tools reach, have one and the same layout.
        Map<Set<String>, Cut> cuts = new HashMap<>();
        Map<String, Cut> byDir = new HashMap<>(Map.of("", whole));
        byDir.put(selection.target().dir(), whole);
        List<BuildPlan.Step> steps = new ArrayList<>();
        for (BuildTask task : outline.tasks()) {
            Cut own = byDir.computeIfAbsent(task.dir(), dir -> {
                Set<String> needed =
                        TaskPlanner.closure(dir, from -> outline.alsoNeeded().getOrDefault(from, Set.of()).stream());
                Selection part = select(
                        workspace.at(dir).orElseThrow(),
                        new BuildScope(tools, outline.hoisted(), needed, outline.words()));
                return cuts.computeIfAbsent(dirsOf(part), dirs -> cut(part));
            });
            steps.add(new BuildPlan.Step(task, own.hash(), dirsOf(own.selection())));
        }
        ToolVersions pins =
                ToolVersions.of(whole.selection(), workspace.manager().family());
        // These find their projects by walking the tree, and would load the configs of those that aren't installed.
        boolean walksTheTree = outline.words().values().stream()
                        .anyMatch(words -> words.contains("nx") || words.contains("lerna"))
                || outline.tasks().stream()
                        .anyMatch(task -> ShellScript.fragments(task.command()).contains("nx"));
        return new BuildPlan(
                InstallInputs.ofBuild(whole.plan(), withRunnableBins(whole), workspace.root(), pins),
                steps,
                hasAll,
                !walksTheTree);
    }

    /** Managers install a link to nowhere without a word, so a checkout builds in spite of it. */
    private Set<String> danglingLinks(Project root) {
        return DependencyKind.FIELDS.stream()
                .flatMap(kind -> root.declared(kind).entrySet().stream())
                .filter(dependency -> LocalSpec.parse(dependency.getValue())
                        .filter(local -> local.protocol().equals("link:"))
                        .filter(local -> local.path().startsWith("/")
                                || workspace
                                        .tree()
                                        .resolve(workspace.pathOf(local.path()))
                                        .isEmpty())
                        .isPresent())
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }

    private static Set<String> dirsOf(Selection part) {
        return part.packages().stream().map(Project::dir).collect(Collectors.toCollection(TreeSet::new));
    }

    private Selection select(Project project, BuildScope scope) {
        Set<String> kept = new HashSet<>(Set.of("rootTools", "extraFiles", "slim", "workspacePackages"));
        // A build uses the lockfile even if the artifact is to have none.
        if (!workspace.hasFile(workspace.manager().family().lockfile())) {
            kept.add(Option.EXCLUDE_LOCKFILE.key());
        }
        Options options = Options.parse(Json.filter(selection.options().toJson(), kept::contains))
                .with(Option.LAYOUT, "workspace");
        return isolator.selectForBuild(selection, project, options, scope);
    }

    private Cut cut(Selection part) {
        ArtifactPlan plan = isolator.plan(part, BuiltTree.nothing(workspace.tree()), registry);
        Map<String, ArtifactFile> files = new TreeMap<>();
        plan.files().forEach(file -> files.put(workspace.pathOf(file.path()), file.at(workspace.pathOf(file.path()))));
        part.buildInputs()
                .aboveWorkspace()
                .forEach(
                        path -> workspace.tree().find(path).ifPresent(entry -> addAll(workspace.tree(), entry, files)));
        List<ArtifactFile> sorted = List.copyOf(files.values());
        return new Cut(part, plan, sorted, Archives.inputsHash(sorted, Format.TGZ));
    }

    private static void addAll(SourceTree tree, Entry entry, Map<String, ArtifactFile> files) {
        if (!entry.isFolder()) {
            files.put(entry.path(), ArtifactFile.copy(entry.path(), tree, entry));
        } else if (!entry.name().equals("node_modules")) {
            tree.list(entry.path()).forEach(child -> addAll(tree, child, files));
        }
    }

    /** An install makes these executable, and a reused install would not. */
    private List<ArtifactFile> withRunnableBins(Cut cut) {
        Set<String> bins = new HashSet<>();
        for (Project project : cut.selection().packages()) {
            Project.commands(project.manifest())
                    .values()
                    .forEach(bin -> bins.add(RepoPaths.resolve(workspace.pathOf(project.dir()), bin)));
        }
        return cut.files().stream()
                .map(file -> file.kind() == Entry.Kind.FILE && bins.contains(file.path())
                        ? new ArtifactFile(file.path(), Entry.Kind.EXECUTABLE, file.content())
                        : file)
                .toList();
    }

    /** The same tasks with every file and package of the workspace.  */
    BuildPlan inWholeWorkspace(BuildPlan plan) {
        InstallInputs cut = plan.installation();
        SourceTree tree = workspace.tree();
        Map<String, ArtifactFile> files = new TreeMap<>();
        cut.files().forEach(file -> files.put(file.path(), file));
        Packer packer = new Packer(workspace.documents(), workspace.root(), Set.of());
        for (Entry top : tree.list(workspace.root())) {
            if (!top.name().equals("node_modules") && !packer.isUntracked(top)) {
                packer.sources(top, Set.of())
                        .forEach(entry -> files.put(entry.path(), ArtifactFile.copy(entry.path(), tree, entry)));
            }
        }
        List<String> dirs = Stream.concat(cut.packageDirs().stream(), workspace.foldersByName().values().stream())
                .distinct()
                .toList();
        InstallInputs whole = new InstallInputs(
                List.copyOf(files.values()),
                cut.root(),
                dirs,
                cut.pins(),
                InstallInputs.Purpose.BUILD,
                Optional.empty());

        return new BuildPlan(whole, plan.steps(), true, false);
    }
}
