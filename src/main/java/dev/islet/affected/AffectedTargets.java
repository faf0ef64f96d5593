package dev.islet.affected;

import static java.util.Objects.requireNonNull;

import dev.islet.document.Documents;
import dev.islet.isolate.BuildMode;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.select.TargetLookup;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Workspace;
import dev.islet.workspace.WorkspaceSearch;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One comparison of two commits. A target is the same one at both if it has the same folder. */
public final class AffectedTargets {
    /** For each byte of a lockfile: the bytes, their text, the parsed tree and the graph. */
    private static final int HEAP_A_BYTE = 12;

    /** Targets whose options agree in these share all that is worked out of their workspace. */
    private record View(String root, Optional<List<String>> globs, boolean unlocked, boolean alwaysBuilds) {}

    private final CommitTargets before;
    private final CommitTargets after;
    private final Options requested;
    private final ChangeGraph graph = new ChangeGraph();
    private final Map<View, Supplier<WorkspacePair>> pairs = new HashMap<>();
    private final Set<String> allFolders = new HashSet<>();
    private final Map<String, TargetVerdict> verdicts = new TreeMap<>();
    private @Nullable CommitDiff diff;

    private AffectedTargets(Documents before, Documents after, Options requested) {
        this.before = new CommitTargets(before, requested);
        this.after = new CommitTargets(after, requested);
        this.requested = requested;
        allFolders.addAll(this.before.byFolder().keySet());
        allFolders.addAll(this.after.byFolder().keySet());
    }

    /**
     * @param patterns names, folders and globs; one that starts with {@code !} excludes; empty for all targets
     * @param options those that the jobs would get
     * @param admission is told how many bytes of heap the lockfiles will need, before they are read, and may wait
     * @return by folder, and then the patterns that name nothing
     */
    public static List<TargetVerdict> between(
            Documents before, Documents after, List<String> patterns, Options options, LongConsumer admission) {
        return new AffectedTargets(before, after, options).judge(patterns, admission);
    }

    private List<TargetVerdict> judge(List<String> patterns, LongConsumer admission) {
        ChosenTargets chosen = new ChosenTargets(before, after, patterns);
        if (chosen.folders().isEmpty()
                && chosen.unknown().isEmpty()
                && after.unreadable().isPresent()) {
            throw after.unreadable().get();
        }
        admission.accept(HEAP_A_BYTE * (lockfileBytes(before) + lockfileBytes(after)));
        Map<String, TargetComparison> inputs = new TreeMap<>();
        for (String folder : chosen.folders()) {
            try {
                inputOf(folder).ifPresent(input -> inputs.put(folder, input));
            } catch (IsletException e) {
                decide(folder, TargetVerdict.Status.UNKNOWN, TargetVerdict.undecided(e.problem()));
            }
        }
        compare(inputs);
        return Stream.concat(verdicts.values().stream(), chosen.unknown().stream())
                .toList();
    }

    private static long lockfileBytes(CommitTargets commit) {
        SourceTree tree = commit.documents().tree();
        return commit.workspaces().stream()
                .flatMap(workspace ->
                        tree.find(workspace.pathOf(workspace.manager().family().lockfile())).stream())
                .filter(Entry::isFile)
                .mapToLong(file ->
                        Math.min(tree.size(file), commit.documents().limits().lockfileSize()))
                .sum();
    }

    /** Whether a target builds depends on all that it ships, so that is examined first. */
    private void compare(Map<String, TargetComparison> inputs) {
        inputs.values().forEach(graph::add);
        Function<ChangeGraph.Node, List<String>> work = graph.gather(ChangeGraph.WORK, 1);
        Map<String, ChangeGraph.Node> nodes = new TreeMap<>();
        inputs.forEach((folder, input) -> {
            boolean builds = input.builds()
                    || (input.options().build() != BuildMode.NEVER
                            && !work.apply(graph.add(input)).isEmpty());
            nodes.put(folder, graph.add(new TargetComparison(input.pair(), input.dir(), input.options(), builds)));
        });
        Function<ChangeGraph.Node, List<String>> differences =
                graph.gather(ChangeGraph.DIFFERENCE, TargetVerdict.MOST_REASONS + 1);
        Map<String, List<String>> reasons = new TreeMap<>();
        nodes.forEach((folder, node) -> reasons.put(folder, new ArrayList<>(differences.apply(node))));
        for (String topic : graph.topics()) {
            if (topic.startsWith(LockfileComparison.VERSIONS_OF)) {
                Function<ChangeGraph.Node, List<String>> versions = graph.gather(topic, 2);
                reasons.forEach((folder, own) -> {
                    if (versions.apply(requireNonNull(nodes.get(folder))).size() > 1) {
                        own.add("another of its " + topic + " is hoisted in the lockfile");
                    }
                });
            }
        }
        reasons.forEach(
                (folder, own) -> verdicts.put(folder, TargetVerdict.of(nameOf(folder), RepoPaths.orDot(folder), own)));
    }

    /** Empty if the verdict is plain without a comparison. */
    private Optional<TargetComparison> inputOf(String folder) {
        WorkspaceSearch.Found old = before.byFolder().get(folder);
        WorkspaceSearch.Found now = after.byFolder().get(folder);
        if (old == null) {
            requireAbsent(before, requireNonNull(now));
            return decide(folder, TargetVerdict.Status.ADDED, "the target is new");
        }
        if (now == null) {
            requireAbsent(after, old);
            return decide(folder, TargetVerdict.Status.DELETED, "the target was deleted");
        }
        Options options = TargetLookup.optionsOf(after.documents(), now, requested);
        if (!options.equals(TargetLookup.optionsOf(before.documents(), old, requested))) {
            return decide(folder, TargetVerdict.Status.CHANGED, "setting: its options in isolate.config.json changed");
        }
        if (!old.workspace().root().equals(now.workspace().root())
                || !old.subproject().equals(now.subproject())) {
            return decide(folder, TargetVerdict.Status.CHANGED, "setting: its workspace, or its name there, changed");
        }
        return Optional.of(inputOf(now, options));
    }

    private TargetComparison inputOf(WorkspaceSearch.Found found, Options options) {
        String folder = found.folder();
        String root = options.text(Option.WORKSPACE_ROOT)
                .filter(path -> !TargetLookup.rootMeans(after.documents(), found))
                .map(path -> RepoPaths.resolve(folder, path))
                .orElse(found.workspace().root());
        Optional<String> redirected = options.text(Option.TARGET_PACKAGE_PATH)
                .filter(path -> folder.equals(found.workspace().root()))
                .map(path -> RepoPaths.resolve(folder, path));
        if (RepoPaths.leavesRoot(root)
                || !RepoPaths.contains(root, folder)
                || redirected.filter(other -> !other.equals(folder)).isPresent()) {
            throw new IsletException(
                            CoreCode.INVALID_OPTION,
                            "workspaceRoot or targetPackagePath leads away from " + RepoPaths.orDot(folder) + ".")
                    .withHint("Name the package itself as the target, and leave workspaceRoot out.");
        }
        Workspace workspace = found.workspace();
        boolean unlocked = options.flag(Option.EXCLUDE_LOCKFILE)
                && !workspace.hasFile(workspace.manager().family().lockfile());
        WorkspacePair pair = pairOf(
                new View(root, options.list(Option.WORKSPACE_PACKAGES), unlocked, options.build() == BuildMode.ALWAYS));
        // These ship sources, and so all that a build of them would read.
        boolean likeABuild =
                !options.layout().holdsAProgram() || found.subproject().isPresent();
        return new TargetComparison(pair, RepoPaths.below(root, folder), options, likeABuild);
    }

    /** A workspace that can't be read lists no packages, which doesn't make them deleted. */
    private void requireAbsent(CommitTargets commit, WorkspaceSearch.Found elsewhere) {
        String root = elsewhere.workspace().root();
        SourceTree tree = commit.documents().tree();
        // Listing throws in a submodule that can't be had.
        if (!tree.list(elsewhere.folder()).isEmpty()
                && commit.workspaces().stream()
                        .noneMatch(workspace -> workspace.root().equals(root))
                && Stream.of(Workspace.MANIFEST, Workspace.PNPM_WORKSPACE, Workspace.RUSH)
                        .anyMatch(name -> tree.isFile(RepoPaths.child(root, name)))) {
            pairOf(new View(root, requested.list(Option.WORKSPACE_PACKAGES), true, false));
        }
    }

    /** A failure is kept too, so that no target waits for it again. */
    private WorkspacePair pairOf(View view) {
        return pairs.computeIfAbsent(view, any -> {
                    try {
                        WorkspacePair pair =
                                new WorkspacePair(open(before, view), open(after, view), diff(), allFolders);
                        return () -> pair;
                    } catch (IsletException e) {
                        return () -> {
                            throw e;
                        };
                    }
                })
                .get();
    }

    private WorkspaceAtCommit open(CommitTargets commit, View view) {
        Workspace workspace = commit.workspaces().stream()
                .filter(known -> known.root().equals(view.root())
                        && view.globs().equals(requested.list(Option.WORKSPACE_PACKAGES)))
                .findFirst()
                .orElseGet(() -> Workspace.open(commit.documents(), view.root(), view.globs()));
        return new WorkspaceAtCommit(workspace, view.unlocked(), view.alwaysBuilds());
    }

    private CommitDiff diff() {
        if (diff == null) {
            diff = new CommitDiff(before.documents().tree(), after.documents().tree());
        }
        return diff;
    }

    private Optional<TargetComparison> decide(String folder, TargetVerdict.Status status, String reason) {
        verdicts.put(folder, new TargetVerdict(nameOf(folder), RepoPaths.orDot(folder), status, List.of(reason)));
        return Optional.empty();
    }

    private String nameOf(String folder) {
        return CommitTargets.nameOf(requireNonNull(
                after.byFolder().getOrDefault(folder, before.byFolder().get(folder))));
    }
}
