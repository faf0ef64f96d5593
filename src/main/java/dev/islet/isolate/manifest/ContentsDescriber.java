package dev.islet.isolate.manifest;

import dev.islet.document.Json;
import dev.islet.isolate.Contents;
import dev.islet.isolate.ResolvedRequest;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.PackageOrigin;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import dev.islet.workspace.Subproject;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Describes an artifact for the reports. */
public final class ContentsDescriber {
    private ContentsDescriber() {}

    static Contents describe(ResolvedRequest resolution, PrunedWorkspace cut, List<Contents.Change> scriptChanges) {
        Workspace workspace = resolution.workspace();
        Project target = resolution.request().application();
        Optional<String> subprojectDir = resolution.request().subproject().map(Subproject::dir);
        List<Contents.Shipped> shipped = new ArrayList<>();
        cut.manifests()
                .keySet()
                .forEach(dir -> workspace
                        .at(dir)
                        .ifPresent(project -> shipped.add(
                                dir.equals(target.dir()) ? 0 : shipped.size(),
                                new Contents.Shipped(
                                        dir.equals(target.dir()) ? target.label() : project.label(),
                                        project.version(),
                                        dir.isEmpty() ? subprojectDir.orElse(dir) : dir,
                                        cut.places().of(dir)))));
        LockedPackage first = LockedPackage.of(target, Json.object());
        List<Contents.Resolved> resolved = resolution.graph().nodes().stream()
                .sorted(Comparator.comparing(node -> !node.equals(first)))
                .map(node -> resolved(workspace, resolution.graph(), node))
                .toList();
        List<Contents.Change> changes = new ArrayList<>(changes(resolution, cut));
        changes.addAll(scriptChanges);
        for (LockedPackage node : resolution.graph().workspaceNodes()) {
            resolution.graph().edges(node).stream()
                    .filter(edge -> edge.kind() == DependencyKind.PROD
                            && !node.requireProject()
                                    .declared(DependencyKind.PROD)
                                    .containsKey(edge.name()))
                    .forEach(edge -> changes.add(new Contents.Change(
                            Contents.Action.REWRITTEN,
                            "dependency " + edge.name() + " of " + node.label(),
                            "Added for production, which needs it.")));
        }
        return new Contents(
                target.label(),
                workspace.root(),
                workspace.manager().toString(),
                resolution.options().layout(),
                shipped,
                resolved,
                changes,
                new Contents.Totals(
                        workspace.projects().size(),
                        resolution.lockfile().releases().size()));
    }

    /** @param paths from the workspace root */
    public static Contents withFilesLeftOut(Contents contents, List<String> paths) {
        List<Contents.Change> changes = new ArrayList<>(contents.changes());
        paths.forEach(path -> changes.add(leftOut(path, "The package's pack rules don't take it.")));
        return contents.with(contents.dependencies(), changes);
    }

    private static Contents.Resolved resolved(Workspace workspace, DependencyGraph graph, LockedPackage node) {
        String origin = node.project() != null && workspace.at(node.location()).isPresent()
                ? "workspace"
                : node.origin().isLocal()
                        ? "file"
                        : node.origin() == PackageOrigin.EMBEDDED
                                ? "registry"
                                : node.origin().name().toLowerCase(Locale.ROOT);
        List<Contents.Link> links = graph.edges(node).stream()
                .map(edge -> new Contents.Link(
                        edge.name(),
                        edge.kind().name().toLowerCase(Locale.ROOT).replace('_', '-'),
                        edge.to().key()))
                .toList();
        return new Contents.Resolved(
                node.key(),
                node.project() != null ? node.label() : node.name(),
                node.version(),
                origin,
                node.location(),
                node.integrity(),
                links);
    }

    private static List<Contents.Change> changes(ResolvedRequest resolution, PrunedWorkspace cut) {
        List<Contents.Change> changes = new ArrayList<>();
        cut.written()
                .keySet()
                .forEach(path -> changes.add(new Contents.Change(
                        Contents.Action.REWRITTEN,
                        path,
                        RepoPaths.name(path).equals(Workspace.MANIFEST)
                                ? "Its dependencies, scripts and settings are those of the artifact."
                                : "Cut down to the shipped packages.")));
        Set<String> shippedDirs = cut.manifests().keySet();
        resolution.workspace().projects().stream()
                .filter(project -> !project.dir().isEmpty() && !shippedDirs.contains(project.dir()))
                .forEach(project ->
                        changes.add(leftOut("package " + project.label(), "The target doesn't depend on it.")));
        for (LockedPackage node : resolution.graph().workspaceNodes()) {
            node.requireProject().declared(DependencyKind.DEV).keySet().stream()
                    .filter(name -> resolution.graph().edge(node, name).isEmpty())
                    .forEach(name ->
                            changes.add(leftOut("dependency " + name + " of " + node.label(), "A devDependency.")));
        }

        return changes;
    }

    private static Contents.Change leftOut(String subject, String reason) {
        return new Contents.Change(Contents.Action.LEFT_OUT, subject, reason);
    }
}
