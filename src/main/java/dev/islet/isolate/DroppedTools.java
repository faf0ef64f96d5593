package dev.islet.isolate;

import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.Lockfile;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import tools.jackson.databind.JsonNode;

/** Tells whether a program that a package's script calls came from a devDependency that doesn't ship. */
final class DroppedTools {
    private final Lockfile lockfile;
    private final List<LockedDependency> dropped = new ArrayList<>();
    private final List<LockedDependency> kept = new ArrayList<>();

    DroppedTools(ResolvedRequest resolution, LockedPackage node) {
        DependencyGraph graph = resolution.graph();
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

    boolean provides(String program) {
        if (program.equals(PatchPackage.TOOL) || kept.stream().anyMatch(edge -> surelyHas(edge, program))) {
            return false;
        }
        // Where a lockfile doesn't name commands, the program is put down to whichever side alone has such packages.
        return dropped.stream().anyMatch(edge -> surelyHas(edge, program))
                || (dropped.stream().anyMatch(this::mayHaveOthers)
                        && kept.stream().noneMatch(this::mayHaveOthers));
    }

    private boolean surelyHas(LockedDependency edge, String program) {
        LockedPackage node = edge.to();
        JsonNode details = node.project() != null ? node.project().manifest() : lockfile.manifestFields(node);
        return RepoPaths.name(edge.name()).equals(program)
                || Project.commands(details).containsKey(program)
                || (edge.name().equals("typescript") && program.equals("tsc"));
    }

    private boolean mayHaveOthers(LockedDependency edge) {
        return lockfile.hasUnnamedCommands(edge.to());
    }
}
