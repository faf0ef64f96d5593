package dev.islet.isolate;

import dev.islet.document.Json;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.manager.PackageManagers;
import dev.islet.problem.Problem;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.node.ObjectNode;

/**
 * A request resolved against its lockfile.
 *
 * @param added the edges of the graph that no manifest declares
 * @param narrowsRoot whether the graph has only some of the dependencies that the root's manifest declares
 */
public record ResolvedRequest(
        IsolationRequest request,
        Lockfile lockfile,
        DependencyGraph graph,
        Map<LockedPackage, List<LockedDependency>> added,
        PatchPackage patchPackage,
        boolean narrowsRoot,
        List<Problem> warnings) {
    public Workspace workspace() {
        return request.workspace();
    }

    public Project target() {
        return request.target();
    }

    public Options options() {
        return request.options();
    }

    public boolean convertsToNpm() {
        return options().flag(Option.FORCE_NPM) && workspace().manager().family() != PackageManagers.standard();
    }

    /** A cut of the graph whose manifests declare all that the graph has. */
    public PrunedWorkspace cut() {
        PrunedWorkspace cut = new PrunedWorkspace(workspace(), graph);
        if (narrowsRoot) {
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
}
