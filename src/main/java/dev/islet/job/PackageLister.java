package dev.islet.job;

import dev.islet.access.Caller;
import dev.islet.access.Permission;
import dev.islet.git.Mirrors;
import dev.islet.git.RepoUrl;
import dev.islet.git.Snapshot;
import dev.islet.isolate.plan.Isolator;
import dev.islet.job.run.HostQueues;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Lists the packages of a repository, so that a client can choose a target. */
@Service
public record PackageLister(Mirrors mirrors, Isolator isolator) {
    /** What one commit holds. {@code ref} is the full name of the ref that was asked for. */
    public record Listing(String commit, String ref, List<Package> packages) {}

    /**
     * @param path its folder in the repository, which works as a target; "." for the root
     * @param dependencies the names of the workspace packages that it depends on
     */
    @SuppressWarnings("JavaLangClash")
    public record Package(
            String name,
            String version,
            String path,
            String workspaceRoot,
            String manager,
            List<String> dependencies) {}

    /** It waits for the git host, so a request calls it through {@link HostQueues}. */
    public Listing list(Caller caller, RepoUrl repoUrl, @Nullable String ref) {
        caller.require(Permission.READ, repoUrl);
        try (Snapshot snapshot = mirrors.open(repoUrl, ref, () -> false)) {
            return new Listing(snapshot.commit(), snapshot.ref(), among(isolator.workspaces(snapshot.tree())));
        }
    }

    public static List<Package> among(List<Workspace> workspaces) {
        return workspaces.stream()
                .flatMap(PackageLister::targetsIn)
                .sorted(Comparator.comparing(Package::path))
                .toList();
    }

    private static Stream<Package> targetsIn(Workspace workspace) {
        // A pnpm or Rush root may have no package.json, and is then no target.
        Stream<Package> packages = workspace.projects().stream()
                .filter(project -> !project.manifest().isEmpty())
                .map(project -> describe(workspace, project));
        return Stream.concat(
                packages,
                workspace.subprojects().stream()
                        .map(subproject -> new Package(
                                subproject.name(),
                                "",
                                workspace.pathOf(subproject.dir()),
                                orDot(workspace.root()),
                                workspace.manager().toString(),
                                List.of())));
    }

    private static Package describe(Workspace workspace, Project project) {
        return new Package(
                project.label(),
                project.version(),
                orDot(workspace.pathOf(project.dir())),
                orDot(workspace.root()),
                workspace.manager().toString(),
                workspace.declaredDependenciesOf(project).stream()
                        .map(Project::label)
                        .toList());
    }

    private static String orDot(String path) {
        return path.isEmpty() ? "." : path;
    }
}
