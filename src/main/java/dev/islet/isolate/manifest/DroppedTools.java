package dev.islet.isolate.manifest;

import dev.islet.isolate.Option;
import dev.islet.isolate.PatchPackage;
import dev.islet.isolate.ResolvedRequest;
import dev.islet.isolate.select.RuntimeDependencies;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.Lockfile;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManagers;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Tells whether a program that a package's script calls came from a devDependency that doesn't ship. */
final class DroppedTools {
    private final Lockfile lockfile;
    private final DependencyGraph graph;
    private final boolean lockfileIsSilent;
    private final List<LockedDependency> dropped = new ArrayList<>();
    private final List<LockedDependency> kept = new ArrayList<>();

    DroppedTools(ResolvedRequest resolution, LockedPackage node) {
        this.graph = resolution.graph();
        this.lockfileIsSilent = resolution.options().flag(Option.EXCLUDE_LOCKFILE)
                || PackageManagers.of(resolution.workspace()).facts().has(ManagerFacts.Trait.LOCKS_VERSIONS_ONLY);
        this.lockfile = resolution.lockfile();
        kept.addAll(graph.edges(node));
        kept.addAll(graph.edges(graph.root()));
        // The root's tools were on every package's path.
        for (Project owner :
                List.of(node.requireProject(), resolution.workspace().rootProject())) {
            Set<String> declared =
                    new TreeSet<>(owner.declared(DependencyKind.DEV).keySet());
            if (owner.dir().isEmpty()) {
                declared.addAll(owner.declared(DependencyKind.PROD).keySet());
            }
            kept.forEach(edge -> declared.remove(edge.name()));
            Map<String, LockedDependency> locked = new HashMap<>();
            if (!declared.isEmpty()) {
                lockfile.edges(lockfile.nodeOf(owner)).forEach(edge -> locked.put(edge.name(), edge));
            }
            declared.forEach(name -> dropped.add(locked.getOrDefault(
                    name, new LockedDependency(name, "", DependencyKind.DEV, LockedPackage.link(name, ""), ""))));
        }
    }

    /** Whether something that ships may have a command, as far as the lockfile tells. */
    boolean mayShip(String program) {
        return kept.stream()
                        .anyMatch(edge -> mayHaveOthers(edge)
                                || (lockfileIsSilent && edge.to().project() == null)
                                || (edge.to().project() != null
                                        && edge.to().requireProject().manifest().has("directories")))
                || graph.nodes().stream()
                        .flatMap(node -> graph.edges(node).stream())
                        .anyMatch(edge -> RuntimeDependencies.surelyHas(lockfile, edge, program));
    }

    boolean provides(String program) {
        if (program.equals(PatchPackage.TOOL)
                || kept.stream().anyMatch(edge -> RuntimeDependencies.surelyHas(lockfile, edge, program))) {
            return false;
        }
        // Where a lockfile doesn't name commands, the program is put down to whichever side alone has such packages.
        return dropped.stream().anyMatch(edge -> RuntimeDependencies.surelyHas(lockfile, edge, program))
                || (dropped.stream().anyMatch(this::mayHaveOthers)
                        && kept.stream().noneMatch(this::mayHaveOthers));
    }

    private boolean mayHaveOthers(LockedDependency edge) {
        return lockfile.hasUnnamedCommands(edge.to());
    }
}
