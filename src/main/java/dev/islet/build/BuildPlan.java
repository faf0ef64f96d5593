package dev.islet.build;

import static java.util.Objects.requireNonNull;

import dev.islet.app.task.BuildInputs;
import dev.islet.app.task.BuildOrder;
import dev.islet.archive.Archives;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Format;
import dev.islet.build.install.InstallInputs;
import dev.islet.build.sandbox.ToolVersions;
import dev.islet.document.Json;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.BuildMode;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.Isolator;
import dev.islet.isolate.Layout;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.source.Entry;
import dev.islet.source.MemoryTree;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The commands that build a target, in order, and the files that they run in.
 *
 * @param installation the target's own {@code workspace} layout, at its place in the repository
 */
record BuildPlan(InstallInputs installation, List<Step> steps) {

    /**
     * @param dir the folder that it builds, from the workspace root
     * @param inputs the hash of all that the command may read: its package's own {@code workspace} layout
     */
    record Step(String label, String dir, BuildRecipes.Recipe recipe, String inputs) {
        static Step ofAll(BuildRecipes.Recipe recipe, Cut whole) {
            return new Step("the workspace", "", recipe, whole.hash());
        }
    }

    /** One package's {@code workspace} layout. */
    private record Cut(Selection selection, ArtifactPlan plan, List<ArtifactFile> files, String hash) {}

    /** Empty if there is nothing to build; that answer reads little more than the manifests. */
    static Optional<BuildPlan> of(Selection selection, Isolator isolator, ReleaseLookup registry) {
        Options options = selection.options();
        BuildMode mode = options.build();
        if (mode == BuildMode.NEVER || (mode == BuildMode.AUTO && options.layout() != Layout.ISOLATE)) {
            return Optional.empty();
        }
        Workspace workspace = selection.workspace();
        BuildRecipes recipes = new BuildRecipes(workspace, mode);
        Optional<String> command = options.text(Option.BUILD_COMMAND);
        List<Project> wanted = selection.packages().stream()
                .filter(project -> command.isEmpty()
                        && recipes.of(project, workspace.tree()).isPresent())
                .toList();
        if (command.isEmpty() && wanted.isEmpty()) {
            return Optional.empty();
        }
        // Packages in a cycle, or all that the root's tools reach, have one and the same layout.
        Map<Set<String>, Cut> cuts = new HashMap<>();
        Function<Project, Cut> cutOf = project -> {
            Selection own = isolator.select(selection, project, optionsFor(selection));
            return cuts.computeIfAbsent(dirsOf(own), dirs -> cut(own, isolator, registry));
        };
        Cut whole = cutOf.apply(selection.target());
        ToolVersions pins =
                ToolVersions.of(whole.selection(), workspace.manager().family());
        InstallInputs installation =
                InstallInputs.of(whole.plan(), withRunnableBins(whole), workspace.root(), pins, false);
        List<Step> steps = command.map(line -> List.of(Step.ofAll(new BuildRecipes.Recipe("", line, true), whole)))
                .orElseGet(() -> steps(wanted, whole, recipes, cutOf));
        return Optional.of(new BuildPlan(installation, steps));
    }

    private static Set<String> dirsOf(Selection selection) {
        return selection.packages().stream().map(Project::dir).collect(Collectors.toSet());
    }

    private static Options optionsFor(Selection selection) {
        Workspace workspace = selection.workspace();
        Set<String> kept = new HashSet<>(Set.of("rootTools", "extraFiles", "workspacePackages"));
        // A build uses the lockfile even if the artifact is to have none.
        if (!workspace
                .tree()
                .isFile(workspace.pathOf(workspace.manager().family().lockfile()))) {
            kept.add(Option.EXCLUDE_LOCKFILE.key());
        }
        return Options.parse(Json.filter(selection.options().toJson(), kept::contains))
                .with(Option.LAYOUT, "workspace");
    }

    private static Cut cut(Selection selection, Isolator isolator, ReleaseLookup registry) {
        Workspace workspace = selection.workspace();
        ArtifactPlan plan = isolator.plan(selection, BuiltTree.nothing(workspace.tree()), registry);
        Map<String, ArtifactFile> files = new TreeMap<>();
        plan.files().forEach(file -> files.put(workspace.pathOf(file.path()), file.at(workspace.pathOf(file.path()))));
        if (!workspace.root().isEmpty()) {

            Set<String> kept = selection.packages().stream()
                    .map(project -> workspace.pathOf(project.dir()))
                    .collect(Collectors.toSet());
            for (String path : BuildInputs.of(workspace.documents(), workspace.root(), kept, workspace.foldersByName())
                    .aboveWorkspace()) {
                workspace.tree().find(path).ifPresent(entry -> addAll(workspace.tree(), entry, files));
            }
        }
        List<ArtifactFile> sorted = List.copyOf(files.values());
        return new Cut(selection, plan, sorted, Archives.inputsHash(sorted, Format.TGZ));
    }

    private static void addAll(SourceTree tree, Entry entry, Map<String, ArtifactFile> files) {
        if (!entry.isFolder()) {
            files.put(entry.path(), ArtifactFile.copy(entry.path(), tree, entry));
        } else if (!entry.name().equals("node_modules")) {
            tree.list(entry.path()).forEach(child -> addAll(tree, child, files));
        }
    }

    /** An install makes these executable, and a reused install would not. */
    private static List<ArtifactFile> withRunnableBins(Cut cut) {
        Set<String> bins = new HashSet<>();
        for (Project project : cut.selection().packages()) {
            String dir = cut.selection().workspace().pathOf(project.dir());
            Project.commands(project.manifest()).values().forEach(bin -> bins.add(RepoPaths.resolve(dir, bin)));
        }
        return cut.files().stream()
                .map(file -> file.kind() == Entry.Kind.FILE && bins.contains(file.path())
                        ? new ArtifactFile(file.path(), Entry.Kind.EXECUTABLE, file.content())
                        : file)
                .toList();
    }

    private static List<Step> steps(
            List<Project> wanted, Cut whole, BuildRecipes recipes, Function<Project, Cut> cutOf) {
        // A working tree may hold output that git ignores and the layout therefore lacks.
        SourceTree checkedOut = new OverlayTree(new MemoryTree(), whole.files(), Set.of());
        Map<String, Step> steps = new HashMap<>();
        Map<String, Project> projects = new HashMap<>();
        Map<String, Set<String>> needs = new TreeMap<>();
        Deque<Project> open = new ArrayDeque<>(wanted);
        while (!open.isEmpty()) {
            Project project = open.remove();
            if (projects.putIfAbsent(project.dir(), project) != null) {
                continue;
            }
            recipes.of(project, checkedOut).ifPresent(recipe -> {
                Cut own = cutOf.apply(project);
                open.addAll(own.selection().packages());
                needs.put(project.dir(), dirsOf(own.selection()));
                steps.put(
                        project.dir(),
                        recipe.buildsAll()
                                ? Step.ofAll(recipe, whole)
                                : new Step(project.label(), project.dir(), recipe, own.hash()));
            });
        }
        List<String> order = new ArrayList<>(BuildOrder.of(
                needs.keySet(),
                List.of(
                        dir -> needs.getOrDefault(dir, Set.of()),
                        dir -> closure(requireNonNull(projects.get(dir)), whole.selection(), true),
                        dir -> closure(requireNonNull(projects.get(dir)), whole.selection(), false))));
        // What comes after the last shipped package is a test helper in a cycle, which nothing waits for.
        while (!order.isEmpty() && !wanted.contains(projects.get(order.get(order.size() - 1)))) {
            order.remove(order.size() - 1);
        }
        return order.stream()
                .map(dir -> requireNonNull(steps.get(dir)))
                .distinct()
                .toList();
    }

    private static Set<String> closure(Project start, Selection selection, boolean withDev) {
        Set<String> reached = new HashSet<>();
        Deque<Project> open = new ArrayDeque<>(List.of(start));
        while (!open.isEmpty()) {
            Project project = open.remove();
            selection.dependenciesOf(project).stream()
                    .filter(other ->
                            withDev || !project.declared(DependencyKind.DEV).containsKey(other.name()))
                    .filter(other -> reached.add(other.dir()))
                    .forEach(open::add);
        }
        return reached;
    }
}
