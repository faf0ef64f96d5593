package dev.islet.affected;

import dev.islet.document.Documents;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.problem.IsletException;
import dev.islet.workspace.Subproject;
import dev.islet.workspace.Workspace;
import dev.islet.workspace.WorkspaceSearch;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The packages and subprojects of one commit, by their folders from the repository's root. Not thread-safe. */
final class CommitTargets {
    private final Documents documents;
    private final WorkspaceSearch search;
    private final Map<String, WorkspaceSearch.Found> byFolder = new TreeMap<>();
    private final List<Workspace> workspaces = new ArrayList<>();
    private @Nullable IsletException unreadable;

    CommitTargets(Documents documents, Options requested) {
        this.documents = documents;
        this.search = new WorkspaceSearch(documents, requested.list(Option.WORKSPACE_PACKAGES));
        try {
            workspaces.addAll(search.all());
            workspaces.forEach(this::add);
        } catch (IsletException e) {
            unreadable = e;
        }
    }

    private void add(Workspace workspace) {
        // A pnpm or Rush root may have no package.json, and is then no target.
        workspace.projects().stream()
                .filter(project -> !project.manifest().isEmpty())
                .forEach(project -> add(new WorkspaceSearch.Found(workspace, project, Optional.empty())));
        workspace
                .subprojects()
                .forEach(own -> add(new WorkspaceSearch.Found(workspace, workspace.rootProject(), Optional.of(own))));
    }

    private void add(WorkspaceSearch.Found found) {
        byFolder.put(found.folder(), found);
    }

    static String nameOf(WorkspaceSearch.Found found) {
        return found.subproject().map(Subproject::name).orElse(found.project().label());
    }

    Documents documents() {
        return documents;
    }

    List<Workspace> workspaces() {
        return workspaces;
    }

    Map<String, WorkspaceSearch.Found> byFolder() {
        return byFolder;
    }

    /** Why there are no targets at all. */
    Optional<IsletException> unreadable() {
        return Optional.ofNullable(unreadable);
    }

    /** Finds a target as a job does, and tells its folder. */
    String find(String typed) {
        if (unreadable != null) {
            throw unreadable;
        }
        WorkspaceSearch.Found found = search.target(typed);
        add(found);
        return found.folder();
    }

    /** Whether a package is a monorepo's root that only holds the others together. */
    static boolean isOnlyAFrame(WorkspaceSearch.Found found) {
        Workspace workspace = found.workspace();
        return found.subproject().isEmpty()
                && found.project().dir().isEmpty()
                && (workspace.projects().size() > 1 || !workspace.subprojects().isEmpty());
    }
}
