package dev.islet.isolate;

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
import java.util.Set;
import java.util.function.BiPredicate;

/** A request resolved against its lockfile. */
final class ResolvedRequest {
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
        DependencyClosure closure = new DependencyClosure(lockfile, workspace().rootProject(), devDependenciesWanted());
        if (isForProduction()) {
            closure.include(List.of(target()));
        } else {
            closure.include(List.of(workspace().rootProject(), target()));
            closure.include(alsoNeeded.stream()
                    .flatMap(dir -> workspace().at(dir).stream())
                    .toList());
            // An injected package is reached as a copy, but it is built in its own folder.
            while (!closure.onlyCopied().isEmpty()) {
                closure.include(closure.onlyCopied());
            }
        }
        this.patchPackage = PatchPackage.find(workspace(), lockfile, closure::graph, target());
        patchPackage.tool().filter(tool -> isForProduction()).ifPresent(closure::lend);
        this.graph = closure.graph();
        this.added = closure.added();
        this.warnings = closure.warnings();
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
                || target().dir().isEmpty()
                || tools.contains(name)
                || name.equals(PatchPackage.TOOL);
    }

    Workspace workspace() {
        return request.workspace();
    }

    Project target() {
        return request.target();
    }

    Options options() {
        return request.options();
    }

    boolean isForProduction() {
        return request.isForProduction();
    }

    boolean convertsToNpm() {
        return options().flag(Option.FORCE_NPM) && workspace().manager().family() != PackageManagers.standard();
    }

    Lockfile lockfile() {
        return lockfile;
    }

    DependencyGraph graph() {
        return graph;
    }

    /** A cut of the graph whose manifests declare all that the graph has. */
    PrunedWorkspace cut() {
        PrunedWorkspace cut = new PrunedWorkspace(workspace(), graph);
        added.forEach((project, edges) -> edges.forEach(edge -> cut.setSpec(
                project, edge, cut.places().rewriteSpec(edge.spec(), project.location(), cut.dirOf(project)))));
        return cut;
    }

    PatchPackage patchPackage() {
        return patchPackage;
    }

    List<Problem> warnings() {
        return warnings;
    }
}
