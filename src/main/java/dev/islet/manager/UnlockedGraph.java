package dev.islet.manager;

import dev.islet.document.Json;
import dev.islet.lockfile.LocalModules;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Dependency;
import dev.islet.workspace.LocalSpec;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.node.ObjectNode;

/** Stands in for a lockfile under {@code excludeLockfile}: it links workspace packages, and leaves the rest to the install. */
public record UnlockedGraph(Workspace workspace) implements Lockfile {
    @Override
    public LockedPackage nodeOf(Project project) {
        return LockedPackage.of(project, Json.object());
    }

    @Override
    public List<LockedDependency> edges(LockedPackage node) {
        List<LockedDependency> edges = new ArrayList<>();
        for (Dependency wanted :
                node.isWorkspace() ? Dependency.declaredIn(node.requireProject().manifest()) : List.<Dependency>of()) {
            Optional<LockedPackage> found = workspace
                    .linkedBy(node.requireProject(), wanted.name(), wanted.spec())
                    .map(this::nodeOf)
                    .or(() -> LocalSpec.parse(wanted.spec())
                            .map(local -> LockedPackage.link(wanted.name(), local.from(node.location()))));
            if (found.isEmpty() && wanted.spec().startsWith("workspace:")) {
                throw new IsletException(
                                CoreCode.INVALID_MANIFEST,
                                node.label() + " asks for " + wanted.name() + " " + wanted.spec()
                                        + ", but the workspace has no such package.")
                        .withHint("Mend the name, or add the package's folder to the workspace.")
                        .inFile(workspace.pathOf(RepoPaths.child(node.location(), Workspace.MANIFEST)));
            }
            found.ifPresent(to -> edges.add(new LockedDependency(wanted, to, "")));
        }
        return edges;
    }

    @Override
    public Set<String> releases() {
        return Set.of();
    }

    /** Which settings are in use can't be told without a graph, so all of them go along. */
    @Override
    public void write(PrunedWorkspace cut) {
        PrunedWorkspace.ROOT_SETTINGS.forEach(cut::carryRootSettings);
        shipPatches(cut, cut.rootManifest());
        PackageManagers.of(workspace).writeUnlocked(cut);
    }

    /** Lists the packages in the root's manifest. */
    public static void declareMembers(PrunedWorkspace cut) {
        if (!cut.members().isEmpty()) {
            cut.rootManifest().put("private", true).set("workspaces", cut.globsOf(cut.members()));
        }
    }

    /** Ships each patch that the settings name, and tells whether they have such a list. */
    public static boolean shipPatches(PrunedWorkspace cut, ObjectNode holder) {
        Json.stringMap(holder.path("patchedDependencies"))
                .forEach((selector, path) -> holder.withObjectProperty("patchedDependencies")
                        .put(
                                selector,
                                LocalModules.isInstalled(path)
                                        ? path
                                        : cut.ship(RepoPaths.normalize(path), "The patch for " + selector)));
        return holder.has("patchedDependencies");
    }
}
