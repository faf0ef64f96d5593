package dev.islet.isolate.select;

import dev.islet.app.task.BuildInputs;
import dev.islet.document.Json;
import dev.islet.isolate.BuildScope;
import dev.islet.isolate.IsolationRequest;
import dev.islet.isolate.Option;
import dev.islet.isolate.PatchPackage;
import dev.islet.isolate.ResolutionCache;
import dev.islet.isolate.ResolvedRequest;
import dev.islet.isolate.Selection;
import dev.islet.lockfile.DependencyClosure;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.Lockfile;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Suggestions;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Selects what a target needs to be built: the workspace's root, development dependencies, and what its configs reach. */
public final class WorkspaceSelector {
    private static final Pattern NEVER_BUILDS =
            Pattern.compile("cypress|puppeteer|playwright|electron|storybook|verdaccio|jest|vitest");

    private final IsolationRequest request;
    private final Workspace workspace;
    /** The folders of packages that a build reaches although no manifest names them. */
    private final Set<String> alsoNeeded;

    private WorkspaceSelector(IsolationRequest request, Set<String> alsoNeeded) {
        this.request = request;
        this.workspace = request.workspace();
        this.alsoNeeded = new TreeSet<>(alsoNeeded);
    }

    /** A tsconfig can reach packages that no manifest names, and those have needs of their own. */
    public static Selection select(IsolationRequest request) {
        IsolationRequest asWritten = request.withProjects(project -> project);
        Set<String> alsoNeeded = new HashSet<>(request.scope().alsoNeeded());
        while (true) {
            Selection selection = new WorkspaceSelector(asWritten, alsoNeeded).selection();
            if (!alsoNeeded.addAll(packagesOnlyBuildsReach(selection))) {
                return selection;
            }
        }
    }

    private Selection selection() {
        ResolutionCache resolution =
                new ResolutionCache(request, alsoNeeded, traced -> new WorkspaceSelector(traced, alsoNeeded).resolve());
        DependencyGraph graph = resolution.graph();
        boolean rootIsOnlyAFrame =
                (!request.target().dir().isEmpty() || request.subproject().isPresent())
                        && graph.workspaceNodes().stream()
                                .flatMap(node -> graph.edges(node).stream())
                                .noneMatch(edge -> edge.to().equals(graph.root()));
        return new Selection(request, resolution, rootIsOnlyAFrame, buildInputs(graph, rootIsOnlyAFrame));
    }

    private BuildInputs buildInputs(DependencyGraph graph, boolean rootIsOnlyAFrame) {
        Set<String> dirs = Stream.of(
                        Stream.of(request.dir()),
                        request.scope().alsoNeeded().stream(),
                        graph.workspaceNodes().stream()
                                .map(LockedPackage::location)
                                .filter(dir -> workspace.at(dir).isPresent()))
                .flatMap(some -> some)
                .filter(dir -> !dir.isEmpty() || !rootIsOnlyAFrame)
                .map(workspace::pathOf)
                .collect(Collectors.toSet());
        return BuildInputs.of(workspace, dirs, request.scope().taskWords());
    }

    private static List<String> packagesOnlyBuildsReach(Selection selection) {
        Workspace workspace = selection.workspace();
        return selection.buildInputs().packageDirs().stream()
                .flatMap(dir -> workspace.at(RepoPaths.below(workspace.root(), dir)).stream())
                .filter(project -> !selection.graph().nodes().contains(LockedPackage.of(project, Json.object())))
                .map(Project::dir)
                .toList();
    }

    private ResolvedRequest resolve() {
        Lockfile lockfile = request.lockfile();
        DependencyClosure closure = new DependencyClosure(lockfile, workspace.rootProject(), dependenciesWanted());
        closure.include(List.of(workspace.rootProject(), request.target()));
        closure.include(
                alsoNeeded.stream().flatMap(dir -> workspace.at(dir).stream()).toList());
        // An injected package is reached as a copy, but it is built in its own folder.
        while (!closure.onlyCopied().isEmpty()) {
            closure.include(closure.onlyCopied());
        }
        request.scope().hoisted().stream()
                .filter(name -> !closure.has(name))
                .flatMap(name -> HoistedPackages.find(workspace, lockfile, name).stream())
                .forEach(closure::lend);
        boolean narrowsRoot = request.scope().rootTools().isPresent();
        if (narrowsRoot) {
            // A bundler finds sass or terser this way. A test runner is a peer of frameworks too.
            closure.includePeersFrom(
                    lockfile.nodeOf(workspace.rootProject()),
                    edge -> !NEVER_BUILDS.matcher(edge.name()).find());
        }
        PatchPackage patches = PatchPackage.find(workspace, lockfile, closure::graph, request.target());
        return new ResolvedRequest(
                request, lockfile, closure.graph(), closure.added(), patches, narrowsRoot, closure.warnings());
    }

    private BiPredicate<Project, LockedDependency> dependenciesWanted() {
        Set<String> askedTools = askedRootTools();
        Optional<Set<String>> neededAtRoot = request.scope().rootTools();
        boolean rootIsTarget =
                request.target().dir().isEmpty() && request.subproject().isEmpty();
        return (project, edge) -> !project.dir().isEmpty()
                || neededAtRoot
                        .map(needed -> needed.contains(edge.name()))
                        .orElseGet(() -> edge.kind() != DependencyKind.DEV
                                || rootIsTarget
                                || askedTools.contains(edge.name())
                                || edge.name().equals(PatchPackage.TOOL)
                                || (request.scope().equals(BuildScope.NONE)
                                        && edge.spec().startsWith("runtime:")));
    }

    private Set<String> askedRootTools() {
        Set<String> available =
                workspace.rootProject().declared(DependencyKind.DEV).keySet();
        Set<String> tools = request.options()
                .list(Option.ROOT_TOOLS)
                .<Set<String>>map(LinkedHashSet::new)
                .orElse(available);
        tools.stream().filter(tool -> !available.contains(tool)).findFirst().ifPresent(unknown -> {
            throw new IsletException(
                            CoreCode.INVALID_OPTION,
                            "rootTools names " + unknown + ", which isn't a devDependency of the root.")
                    .withHint(Suggestions.didYouMean(unknown, available));
        });
        return tools;
    }
}
