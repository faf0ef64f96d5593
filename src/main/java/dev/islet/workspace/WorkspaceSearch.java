package dev.islet.workspace;

import dev.islet.document.Documents;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Suggestions;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Finds the workspaces in a repository, and the one that holds a target. */
public final class WorkspaceSearch {
    private static final int MOST_CANDIDATES_SHOWN = 10;

    /**
     * A package and the workspace that installs it.
     *
     * @param subproject the application that is meant, where it has no manifest of its own; the package is then the root
     */
    public record Found(Workspace workspace, Project project, Optional<Subproject> subproject) {
        Found(Workspace workspace, Project project) {
            this(workspace, project, Optional.empty());
        }

        /** From the repository's root. */
        public String folder() {
            return workspace.pathOf(subproject.map(Subproject::dir).orElse(project.dir()));
        }
    }

    private final Documents documents;
    private final Optional<List<String>> globs;
    private final Map<String, Workspace> opened = new HashMap<>();
    private final List<IsletException> unreadable = new ArrayList<>();

    /** @param globs the packages' folders, in place of those that a root declares */
    public WorkspaceSearch(Documents documents, Optional<List<String>> globs) {
        this.documents = documents;
        this.globs = globs;
    }

    /** Every workspace that can be read, outermost first. A package of one is not listed as another. */
    public List<Workspace> all() {
        List<Workspace> workspaces = new ArrayList<>();
        Set<String> claimed = new HashSet<>();
        Deque<String> folders = new ArrayDeque<>(List.of(""));
        while (!folders.isEmpty()) {
            String folder = folders.removeFirst();
            try {
                if (!claimed.contains(folder) && isRoot(folder)) {
                    Workspace workspace = open(folder);
                    workspaces.add(workspace);
                    workspace.projects().forEach(project -> claimed.add(workspace.pathOf(project.dir())));
                }
            } catch (IsletException e) {
                unreadable.add(e);
            }
            documents.tree().list(folder).stream().filter(this::isSearched).forEach(entry -> folders.add(entry.path()));
        }
        if (workspaces.isEmpty()) {
            throw !unreadable.isEmpty()
                    ? unreadable.get(0)
                    : new IsletException(
                                    CoreCode.WORKSPACE_NOT_FOUND,
                                    "The repository has no JavaScript workspace or package.")
                            .withHint(
                                    "Check the repository and the ref. A workspace has a package.json and a lockfile, or a pnpm-workspace.yaml or rush.json.");
        }
        return workspaces;
    }

    private boolean isSearched(Entry entry) {
        return entry.kind() == Entry.Kind.DIRECTORY
                && !entry.name().startsWith(".")
                && !entry.name().equals("node_modules")
                && RepoPaths.upwardsFrom(entry.path()).size()
                        < documents.limits().nesting();
    }

    /** @param typed a package's name, or its folder from the repository's or the workspace's root */
    public Found target(String typed) {
        String name = typed.strip();
        String folder = TargetGlob.folderOf(name);
        List<Found> candidates = new ArrayList<>();
        inFolder(folder).ifPresent(candidates::add);
        // A name in the outermost workspace wins over examples and fixtures further down.
        if (candidates.isEmpty()
                ? opensAtTop()
                : candidates.get(0).workspace().root().isEmpty()) {
            candidates.addAll(matches(open(""), name, folder));
        }
        if (candidates.isEmpty()) {
            List<Workspace> workspaces = all();
            workspaces.forEach(workspace -> candidates.addAll(matches(workspace, name, folder)));
            if (candidates.isEmpty()) {
                workspaces.forEach(workspace -> candidates.addAll(subprojectMatches(workspace, name, folder)));
            }
            if (candidates.isEmpty()) {
                throw unknown(name, workspaces);
            }
        }
        List<String> folders = candidates.stream()
                .map(found -> "./" + found.folder())
                .distinct()
                .toList();
        if (folders.size() > 1) {
            throw new IsletException(
                            CoreCode.AMBIGUOUS_TARGET,
                            "The target \"" + name + "\" fits " + folders.size() + " packages.")
                    .withHint("Name one by its folder: "
                            + String.join(", ", folders.subList(0, Math.min(folders.size(), MOST_CANDIDATES_SHOWN)))
                            + ".");
        }
        return candidates.get(0);
    }

    private boolean opensAtTop() {
        try {
            return isRoot("") && !open("").projects().isEmpty();
        } catch (IsletException e) {
            // The full search meets this error again, and reports it unless the target is elsewhere.
            return false;
        }
    }

    private static List<Found> matches(Workspace workspace, String name, String folder) {
        return workspace.projects().stream()
                .filter(project -> (!name.isEmpty() && project.name().equals(name))
                        || project.dir().equals(folder))
                .map(project -> new Found(workspace, project))
                .toList();
    }

    /** Nx may also call a package by another name than its manifest does. */
    private static List<Found> subprojectMatches(Workspace workspace, String name, String folder) {
        Stream<Found> own = workspace.subprojects().stream()
                .filter(subproject -> subproject.name().equals(name)
                        || subproject.dir().equals(folder)
                        || workspace.pathOf(subproject.dir()).equals(folder))
                .map(subproject -> new Found(workspace, workspace.rootProject(), Optional.of(subproject)));
        Stream<Found> renamed = workspace.projects().stream()
                .filter(project -> workspace.hasFile(Subprojects.NX_WORKSPACE)
                        && Subprojects.nxName(workspace, project.dir()).equals(name))
                .map(project -> new Found(workspace, project));
        return Stream.concat(own, renamed).toList();
    }

    /** The package in a folder: a member of the nearest workspace above that lists it, or else a workspace itself. */
    private Optional<Found> inFolder(String folder) {
        if (RepoPaths.leavesRoot(folder) || !has(folder, Workspace.MANIFEST)) {
            return Optional.empty();
        }
        boolean standsAlone = declaresPackages(folder) && isLocked(folder);
        Optional<Found> unlocked = Optional.empty();
        for (String above : standsAlone ? List.<String>of() : RepoPaths.upwardsFrom(folder)) {
            if (!above.equals(folder) && (declaresPackages(above) || (globs.isPresent() && isRoot(above)))) {
                Optional<Found> member =
                        open(above).at(RepoPaths.below(above, folder)).map(project -> new Found(open(above), project));
                // A workspace without a lockfile may itself be part of a larger one, which then does the installing.
                if (member.isPresent() && isLocked(above)) {
                    return member;
                }
                unlocked = unlocked.or(() -> member);
            }
            // An Nx project may have a package.json, and still be installed by the root's alone.
            if (!above.equals(folder) && !isLocked(folder) && has(above, Subprojects.NX_WORKSPACE) && isRoot(above)) {
                Optional<Found> subproject = subprojectMatches(open(above), "", folder).stream()
                        .filter(found -> found.subproject().isPresent())
                        .findFirst();
                if (subproject.isPresent()) {
                    return subproject;
                }
            }
        }
        return unlocked.or(
                () -> Optional.of(new Found(open(folder), open(folder).rootProject())));
    }

    private boolean isLocked(String root) {
        return ManagerDetector.INSTALLED.hasLockfile(documents.tree(), root) || has(root, Workspace.RUSH);
    }

    private IsletException unknown(String name, List<Workspace> workspaces) {
        Set<String> known = new TreeSet<>();
        for (Workspace workspace : workspaces) {
            workspace.projects().stream()
                    .filter(project -> !project.manifest().isEmpty())
                    .forEach(project -> known.add(
                            name.contains("/") && !name.startsWith("@")
                                    ? workspace.pathOf(project.dir())
                                    : project.label()));
            workspace
                    .subprojects()
                    .forEach(subproject ->
                            known.add(name.contains("/") ? workspace.pathOf(subproject.dir()) : subproject.name()));
        }
        known.remove("");
        return !unreadable.isEmpty() && unreadable.get(0).problem().file() != null && !opensAtTop()
                ? unreadable.get(0)
                : new IsletException(CoreCode.UNKNOWN_TARGET, "No package has the name or folder \"" + name + "\".")
                        .withHint(Suggestions.didYouMean(name, known));
    }

    private boolean isRoot(String folder) {
        return declaresPackages(folder)
                || (folder.isEmpty() && has(folder, Workspace.MANIFEST))
                || (ManifestReader.ALL_NAMES.stream().anyMatch(name -> has(folder, name)) && isLocked(folder));
    }

    private boolean declaresPackages(String folder) {
        return ManagerDetector.INSTALLED.hasWorkspaceFile(documents.tree(), folder)
                || has(folder, Workspace.RUSH)
                || documents
                        .manifest(RepoPaths.child(folder, Workspace.MANIFEST))
                        .filter(manifest -> manifest.has("workspaces"))
                        .isPresent();
    }

    private boolean has(String folder, String name) {
        return documents.tree().isFile(RepoPaths.child(folder, name));
    }

    private Workspace open(String root) {
        return opened.computeIfAbsent(root, folder -> Workspace.open(documents, folder, globs));
    }
}
