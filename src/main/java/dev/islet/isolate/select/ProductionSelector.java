package dev.islet.isolate.select;

import dev.islet.app.task.BuildInputs;
import dev.islet.isolate.IsolationRequest;
import dev.islet.isolate.ManifestEdits;
import dev.islet.isolate.Option;
import dev.islet.isolate.PatchPackage;
import dev.islet.isolate.ResolutionCache;
import dev.islet.isolate.ResolvedRequest;
import dev.islet.isolate.Selection;
import dev.islet.lockfile.DependencyClosure;
import dev.islet.lockfile.Lockfile;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Selects what a target needs to run. */
public final class ProductionSelector {
    private ProductionSelector() {}

    public static Selection select(IsolationRequest request) {
        return selectAsItIs(PublishedPackages.in(request));
    }

    /** The same target, with what its built program turns out to need. */
    public static Selection edited(Selection selection, ManifestEdits edits) {
        IsolationRequest request = selection.request();
        return edits.equals(request.edits()) ? selection : selectAsItIs(request.with(request.scope(), edits));
    }

    private static Selection selectAsItIs(IsolationRequest request) {
        return new Selection(
                request,
                new ResolutionCache(request, Set.of(), ProductionSelector::resolve),
                request.rootOnlyFrames(),
                new BuildInputs(Set.of(), Set.of(), Map.of(), Set.of()));
    }

    private static ResolvedRequest resolve(IsolationRequest request) {
        Workspace workspace = request.workspace();
        Lockfile lockfile = request.lockfile();
        boolean withDev = request.options().flag(Option.INCLUDE_DEV_DEPENDENCIES);
        // The root's dependencies are added one by one where its manifest is shared with a subproject, or is only a
        // frame.
        boolean narrowsRoot = request.subproject().isPresent() || request.rootOnlyFrames();
        DependencyClosure closure = new DependencyClosure(
                lockfile,
                workspace.rootProject(),
                // A program in its own place may look for itself where the root links it.
                (project, edge) -> (!(narrowsRoot && project.dir().isEmpty())
                                || (request.keepsItsPlace()
                                        && request.target().equals(edge.to().project())))
                        && (edge.kind() != DependencyKind.DEV
                                || (withDev
                                        && project.dir().equals(request.target().dir()))));
        closure.include(
                request.keepsItsPlace()
                        ? List.of(workspace.rootProject(), request.target())
                        : List.of(request.target()));
        new RuntimeDependencies(closure, lockfile, request).provide();
        PatchPackage patches = PatchPackage.find(workspace, lockfile, closure::graph, request.target());
        patches.tool().ifPresent(closure::lend);
        return new ResolvedRequest(
                request, lockfile, closure.graph(), closure.added(), patches, narrowsRoot, closure.warnings());
    }
}
