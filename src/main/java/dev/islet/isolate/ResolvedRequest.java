package dev.islet.isolate;

import dev.islet.document.Json;
import dev.islet.isolate.select.HoistedPackages;
import dev.islet.isolate.select.RuntimeDependencies;
import dev.islet.lockfile.DependencyClosure;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.manager.PackageManagers;
import dev.islet.manager.UnlockedGraph;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.problem.Suggestions;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import tools.jackson.databind.node.ObjectNode;

/** A request resolved against its lockfile. */
public final class ResolvedRequest {
    private static final Pattern NEVER_BUILDS =
            Pattern.compile("cypress|puppeteer|playwright|electron|storybook|verdaccio|jest|vitest");

    private final IsolationRequest request;
    private final Lockfile lockfile;
    private final DependencyGraph graph;
    private final Map<LockedPackage, List<LockedDependency>> added;
    private final PatchPackage patchPackage;
    private final List<Problem> warnings;

    /** @param alsoNeeded the folders of packages that a build reaches although no manifest names them */
    ResolvedRequest(IsolationRequest request, Set<String> alsoNeeded) {
        this.request = request;
        if (options().flag(Option.EXCLUDE_LOCKFILE) && options().flag(Option.FORCE_NPM)) {
            throw new IsletException(
                            CoreCode.INVALID_OPTION, "forceNpm asks for a lockfile, and excludeLockfile for none.")
                    .withHint("Leave one of them out.");
        }
        this.lockfile = options().flag(Option.EXCLUDE_LOCKFILE)
                ? new UnlockedGraph(workspace())
                : PackageManagers.of(workspace()).readLockfile(workspace());
        DependencyClosure closure = new DependencyClosure(lockfile, workspace().rootProject(), dependenciesWanted());
        if (isForProduction()) {
            closure.include(List.of(target()));
            new RuntimeDependencies(closure, lockfile, request).provide();
        } else {
            closure.include(List.of(workspace().rootProject(), target()));
            closure.include(alsoNeeded.stream()
                    .flatMap(dir -> workspace().at(dir).stream())
                    .toList());
            // An injected package is reached as a copy, but it is built in its own folder.
            while (!closure.onlyCopied().isEmpty()) {
                closure.include(closure.onlyCopied());
            }
            request.scope().hoisted().stream()
                    .filter(name -> !closure.has(name))
                    .flatMap(name -> HoistedPackages.find(workspace(), lockfile, name).stream())
                    .forEach(closure::lend);
            if (request.scope().rootTools().isPresent()) {
                // A bundler finds sass or terser this way. A test runner is a peer of frameworks too.
                closure.includePeersFrom(
                        lockfile.nodeOf(workspace().rootProject()),
                        edge -> !NEVER_BUILDS.matcher(edge.name()).find());
            }
        }
        this.patchPackage = PatchPackage.find(workspace(), lockfile, closure::graph, target());
        patchPackage.tool().filter(tool -> isForProduction()).ifPresent(closure::lend);
        this.graph = closure.graph();
        this.added = closure.added();
        this.warnings = closure.warnings();
    }

    private BiPredicate<Project, LockedDependency> dependenciesWanted() {
        BiPredicate<Project, String> dev = devDependenciesWanted();
        Optional<Set<String>> atRoot = rootDependencies();
        return (project, edge) -> (project.dir().isEmpty() && atRoot.isPresent())
                ? atRoot.get().contains(edge.name())
                : edge.kind() != DependencyKind.DEV
                        || dev.test(project, edge.name())
                        || (!isForProduction()
                                && request.scope().equals(BuildScope.NONE)
                                && edge.spec().startsWith("runtime:"));
    }

    /** Those of the root's dependencies that are followed, where it isn't all. A subproject's are added one by one. */
    private Optional<Set<String>> rootDependencies() {
        return isForProduction()
                ? request.subproject().map(any -> Set.of())
                : request.scope().rootTools();
    }

    private BiPredicate<Project, String> devDependenciesWanted() {
        if (isForProduction()) {
            return (project, name) -> options().flag(Option.INCLUDE_DEV_DEPENDENCIES)
                    && project.dir().equals(target().dir());
        }
        Set<String> available =
                workspace().rootProject().declared(DependencyKind.DEV).keySet();
        Set<String> tools = options()
                .list(Option.ROOT_TOOLS)
                .<Set<String>>map(LinkedHashSet::new)
                .orElse(available);
        tools.stream().filter(tool -> !available.contains(tool)).findFirst().ifPresent(unknown -> {
            throw new IsletException(
                            CoreCode.INVALID_OPTION,
                            "rootTools names " + unknown + ", which isn't a devDependency of the root.")
                    .withHint(Suggestions.didYouMean(unknown, available));
        });
        return (project, name) -> !project.dir().isEmpty()
                || (target().dir().isEmpty() && request.subproject().isEmpty())
                || tools.contains(name)
                || name.equals(PatchPackage.TOOL);
    }

    public Workspace workspace() {
        return request.workspace();
    }

    public Project target() {
        return request.target();
    }

    public IsolationRequest request() {
        return request;
    }

    public Options options() {
        return request.options();
    }

    public boolean isForProduction() {
        return request.isForProduction();
    }

    public boolean convertsToNpm() {
        return options().flag(Option.FORCE_NPM) && workspace().manager().family() != PackageManagers.standard();
    }

    public Lockfile lockfile() {
        return lockfile;
    }

    public DependencyGraph graph() {
        return graph;
    }

    /** A cut of the graph whose manifests declare all that the graph has. */
    public PrunedWorkspace cut() {
        PrunedWorkspace cut = new PrunedWorkspace(workspace(), graph);
        if (rootDependencies().isPresent()) {
            ObjectNode manifest = cut.rootManifest();
            DependencyKind.FIELDS.forEach(kind -> Json.setOrRemove(
                    manifest,
                    kind.field(),
                    Json.filter(
                            manifest.path(kind.field()),
                            name -> graph.edge(graph.root(), name).isPresent())));
        }
        added.forEach((project, edges) -> edges.forEach(edge -> cut.setSpec(
                project, edge, cut.places().rewriteSpec(edge.spec(), project.location(), cut.dirOf(project)))));
        return cut;
    }

    public PatchPackage patchPackage() {
        return patchPackage;
    }

    public List<Problem> warnings() {
        return warnings;
    }
}
