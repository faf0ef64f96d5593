package dev.islet.task;

import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Contents;
import dev.islet.isolate.ResolvedRequest;
import dev.islet.isolate.Selection;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.manager.Machine;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManagers;
import dev.islet.workspace.DependencyKind;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The optional packages that an install should get. A manager skips one whose download fails, and still reports success. */
final class OptionalPackages {
    private OptionalPackages() {}

    /** Sorted names. Yarn's lockfiles don't say in this form which machines a package is for, so they give none. */
    static List<String> of(Selection selection, ArtifactPlan plan, Machine machine, boolean withDev) {
        ManagerFacts manager = PackageManagers.of(selection.workspace()).facts();
        if (manager.has(ManagerFacts.Trait.LOCKS_VERSIONS_ONLY) || manager.has(ManagerFacts.Trait.PLUG_AND_PLAY)) {
            return List.of();
        }
        Set<String> planned = plan.contents().dependencies().stream()
                .map(Contents.Resolved::name)
                .collect(Collectors.toSet());
        // Older lockfiles name no C library, and a manager may tell it from the package.
        String otherLibc = machine.libc() == Machine.Libc.MUSL ? "gnu" : "musl";
        return selection
                .resolution()
                .derive("optional " + machine + withDev, request -> lockedFor(request, machine, withDev), List::size)
                .stream()
                .filter(name -> planned.contains(name) && !name.contains(otherLibc))
                .toList();
    }

    private static List<String> lockedFor(ResolvedRequest request, Machine machine, boolean withDev) {
        DependencyGraph all = request.graph();
        DependencyGraph installed = DependencyGraph.reachedFrom(
                Stream.concat(Stream.of(all.root()), all.workspaceNodes().stream())
                        .toList(),
                node -> all.edges(node).stream()
                        .filter(edge -> !edge.kind().isPeer() && (withDev || edge.kind() != DependencyKind.DEV))
                        .filter(edge -> machine.admits(request.lockfile().manifestFields(edge.to())))
                        .toList());
        return installed.edgesByNode().values().stream()
                .flatMap(List::stream)
                .filter(edge -> edge.kind() == DependencyKind.OPTIONAL
                        && !edge.to().origin().isLocal()
                        && edge.name().equals(edge.to().name()))
                .map(edge -> edge.to().name())
                .distinct()
                .sorted()
                .toList();
    }
}
