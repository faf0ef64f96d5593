package dev.islet.app.task;

import dev.islet.inputs.Edge;
import dev.islet.inputs.EdgeSet;
import dev.islet.inputs.FileEdges;
import dev.islet.inputs.Input;
import dev.islet.inputs.InputGraph;
import dev.islet.inputs.Members;
import dev.islet.inputs.Phase;
import dev.islet.javascript.FileKind;
import dev.islet.pack.EnvFiles;
import dev.islet.pack.Glob;
import dev.islet.pack.Packer;
import dev.islet.script.BuildScripts;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.tsconfig.TsConfig;
import dev.islet.tsconfig.TsConfigs;
import dev.islet.workspace.Npmrc;
import dev.islet.workspace.Workspace;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Picks from the graph what ships with some packages so that they can be built: all but what is only mentioned. */
final class ShippedInputs {
    private final InputGraph graph;
    private final Workspace workspace;
    private final Members members;
    private final TsConfigs configs;
    private final Set<String> kept;
    private final Map<String, Set<String>> taskWords;
    private final Set<String> solutions = new TreeSet<>();
    private final Set<String> packages = new TreeSet<>();
    private final Set<String> paths = new TreeSet<>();

    ShippedInputs(InputGraph graph, Set<String> kept, Map<String, Set<String>> taskWords) {
        this.graph = graph;
        this.workspace = graph.workspace();
        this.members = graph.members();
        this.configs = graph.tsconfigs();
        this.kept = kept;
        this.taskWords = taskWords;
    }

    BuildInputs find() {
        Set<Input> starts = new LinkedHashSet<>(namedByRoot());
        kept.forEach(folder -> starts.add(new Input.Member(RepoPaths.below(workspace.root(), folder))));
        Set<Input> reached;
        do {
            reached = graph.reachedFrom(starts, ShippedInputs::ships);
        } while (starts.addAll(reached.stream().flatMap(this::alsoNeededBy).toList()));
        reached.forEach(this::add);
        Map<String, String> rewritten = new TreeMap<>();
        solutions.forEach(
                file -> configs.withReferencesTo(file, this::isShipped).ifPresent(text -> rewritten.put(file, text)));
        packages.removeAll(kept);
        Set<String> above = new TreeSet<>(paths);
        above.removeIf(path -> RepoPaths.contains(workspace.root(), path));
        paths.removeIf(path -> above.contains(path) || kept.contains(workspace.root()));
        return new BuildInputs(paths, packages, rewritten, above);
    }

    /** Where a name leads is the lockfile's to say. */
    private static boolean ships(Edge edge) {
        return edge.kind() != Edge.Kind.MENTIONED
                && !(edge.to() instanceof Input.Declared)
                && (edge.kind() != Edge.Kind.IMPORTED || edge.to() instanceof Input.Path);
    }

    /** What a member's other tasks name, and the member in which a task's input lies. */
    private Stream<Input> alsoNeededBy(Input input) {
        if (input instanceof Input.Member member) {
            EdgeSet edges = new EdgeSet(graph, Optional.of(member.dir()), Phase.BUILD);
            new FileEdges(edges).addBuildWords(taskWords.getOrDefault(workspace.pathOf(member.dir()), Set.of()));
            return edges.all().stream().filter(ShippedInputs::ships).map(Edge::to);
        }
        return input instanceof Input.Matching matching && !isSetting(matching.glob())
                ? members.ownerOf(Glob.fixedStart(matching.glob())).stream().map(Input.Member::new)
                : Stream.of();
    }

    private void add(Input input) {
        if (input instanceof Input.Member member) {
            packages.add(workspace.pathOf(member.dir()));
        } else if (input instanceof Input.Path path) {
            graph.entriesOf(path).stream()
                    .map(Entry::path)
                    .filter(members::isLoose)
                    .forEach(paths::add);
        } else if (input instanceof Input.Matching matching && !isSetting(matching.glob())) {
            Packer packer = new Packer(workspace.documents(), workspace.root(), Set.of());
            graph.filesOf(matching).stream()
                    .filter(path ->
                            members.isLoose(path) && !isSetting(path) && RepoPaths.contains(workspace.root(), path))
                    .filter(path -> workspace
                            .tree()
                            .find(path)
                            .filter(packer::isUntracked)
                            .isEmpty())
                    .forEach(paths::add);
        }
    }

    /** A task runner is told of these to end its cache. They must not ship for that, or Islet writes its own. */
    private static boolean isSetting(String path) {
        String name = RepoPaths.name(path);
        return name.startsWith(".env")
                || EnvFiles.isEnvFile(name)
                || name.equals(Workspace.MANIFEST)
                || name.equals(Npmrc.FILE)
                || Stream.of(path.split("/"))
                        .anyMatch(part -> Packer.MANAGER_FILES.contains(part) || part.startsWith(".git"));
    }

    /** What the root names never brings a package back in: its scripts and tsconfig usually list them all. */
    private Set<Input> namedByRoot() {
        EdgeSet edges = new EdgeSet(graph, Optional.empty(), Phase.BUILD);
        for (Entry entry : workspace.tree().list(workspace.root())) {
            if (entry.isFile() && FileKind.TSCONFIG.matches(entry.name())) {
                addSolution(entry.path(), edges);
            }
        }
        Set<String> words = BuildScripts.reachableWords(workspace.rootProject().scripts());
        words.addAll(taskWords.getOrDefault(workspace.root(), Set.of()));
        for (String word : words) {
            String path = RepoPaths.resolve(workspace.root(), word);
            if ((word.contains("/") || word.contains("."))
                    && members.ownerOf(path).isEmpty()) {
                configs.projectFile(path)
                        .filter(FileKind.TSCONFIG::matches)
                        .ifPresentOrElse(
                                file -> addSolution(file, edges), () -> edges.addPath(path, Edge.Kind.DECLARED, ""));
            }
        }
        return edges.all().stream().filter(ShippedInputs::ships).map(Edge::to).collect(Collectors.toSet());
    }

    private void addSolution(String file, EdgeSet edges) {
        if (solutions.add(file)) {
            TsConfig config = configs.load(file);
            config.chain().stream()
                    .filter(members::isLoose)
                    .forEach(link -> edges.addPath(link, Edge.Kind.DECLARED, ""));
            config.references().stream()
                    .filter(reference -> members.liesAbove(RepoPaths.parent(reference)))
                    .forEach(reference -> addSolution(reference, edges));
        }
    }

    private boolean isShipped(String project) {
        return members.ownerOf(project)
                .map(dir -> packages.contains(workspace.pathOf(dir)))
                .orElseGet(() -> kept.contains(workspace.root()) || paths.contains(project));
    }
}
