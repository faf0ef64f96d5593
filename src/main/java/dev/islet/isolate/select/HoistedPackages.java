package dev.islet.isolate.select;

import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.LockfileErrors;
import dev.islet.lockfile.PackageOrigin;
import dev.islet.manager.PackageManagers;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finds a package that code uses without declaring it, and gets in the monorepo by hoisting or inside a bundle. */
final class HoistedPackages {
    private HoistedPackages() {}

    /** Only where the lockfile has one version of it, which is then the one at the top of node_modules. */
    static Optional<LockedDependency> find(Workspace workspace, Lockfile lockfile, String name) {
        if (!PackageManagers.of(workspace).hoists(workspace)
                || lockfile.releases().stream()
                                .filter(release -> release.startsWith(name + "@"))
                                .count()
                        != 1) {
            return Optional.empty();
        }
        return nearest(workspace, lockfile, workspace.rootProject(), name)
                .filter(edge -> edge.to().origin() == PackageOrigin.REGISTRY);
    }

    /**
     * The version that a package would have got: that of a workspace package which it uses, else of any other, else of the nearest
     * third-party package.
     */
    static Optional<LockedDependency> nearest(Workspace workspace, Lockfile lockfile, Project from, String name) {
        Set<Project> projects = new LinkedHashSet<>();
        for (Deque<Project> used = new ArrayDeque<>(List.of(from)); !used.isEmpty(); ) {
            Project project = used.remove();
            if (projects.add(project)) {
                used.addAll(workspace.declaredDependenciesOf(project));
            }
        }
        projects.addAll(workspace.projects());
        Set<LockedPackage> seen = new HashSet<>();
        Deque<LockedPackage> open = new ArrayDeque<>();
        projects.forEach(project -> LockfileErrors.unlessOutdated(() -> List.of(lockfile.nodeOf(project)))
                .forEach(open::add));
        while (!open.isEmpty()) {
            LockedPackage node = open.remove();
            for (LockedDependency edge : LockfileErrors.unlessOutdated(() -> lockfile.edges(node))) {
                if (edge.name().equals(name)
                        && edge.to().origin() == PackageOrigin.REGISTRY
                        && !edge.kind().isPeer()) {
                    // Between third-party packages, pnpm records a version with its peers in brackets, and no range.
                    return Optional.of(new LockedDependency(
                            name,
                            edge.spec().contains("(") ? edge.to().version() : edge.spec(),
                            edge.kind(),
                            edge.to(),
                            edge.reference()));
                }
                if (seen.add(edge.to())) {
                    open.add(edge.to());
                }
            }
        }
        return Optional.empty();
    }
}
