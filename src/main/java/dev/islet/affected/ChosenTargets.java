package dev.islet.affected;

import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.workspace.TargetGlob;
import dev.islet.workspace.WorkspaceSearch;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;

/** Picks the folders that a request's names, folders and globs mean, at either commit. */
final class ChosenTargets {

    private final List<CommitTargets> commits;
    private final Map<String, Set<String>> foldersByName = new HashMap<>();
    private final Set<String> folders = new TreeSet<>();
    private final List<TargetVerdict> unknown = new ArrayList<>();

    /** Globs leave out a monorepo's root, and so does the default, which is all. */
    ChosenTargets(CommitTargets before, CommitTargets after, List<String> patterns) {
        this.commits = List.of(after, before);
        commits.forEach(commit -> commit.byFolder()
                .forEach((folder, found) -> foldersByName
                        .computeIfAbsent(CommitTargets.nameOf(found), any -> new TreeSet<>())
                        .add(folder)));
        List<String> wanted = patterns.stream()
                .filter(pattern -> !pattern.startsWith("!"))
                .distinct()
                .toList();
        if (wanted.isEmpty()) {
            folders.addAll(matching((folder, name) -> true));
        }
        wanted.forEach(this::add);
        patterns.stream()
                .filter(pattern -> pattern.startsWith("!"))
                .forEach(pattern -> folders.removeAll(listed(pattern.substring(1))));
    }

    Set<String> folders() {
        return folders;
    }

    /** What names nothing at either commit. Passing over it would let a typing error stop every deploy unseen. */
    List<TargetVerdict> unknown() {
        return unknown;
    }

    private void add(String pattern) {
        Set<String> listed = listed(pattern);
        if (!listed.isEmpty()) {
            folders.addAll(listed);
            return;
        }
        List<Problem> failures = new ArrayList<>();
        for (CommitTargets commit : commits) {
            try {
                folders.add(commit.find(pattern));
            } catch (IsletException e) {
                failures.add(e.problem());
            }
        }
        if (failures.size() == commits.size()) {
            unknown.add(TargetVerdict.of(pattern, pattern, List.of(TargetVerdict.undecided(failures.get(0)))));
        }
    }

    private Set<String> listed(String pattern) {
        String folder = TargetGlob.folderOf(pattern);
        if (commits.stream().anyMatch(commit -> commit.byFolder().containsKey(folder))) {
            return Set.of(folder);
        }
        return TargetGlob.isGlob(pattern)
                ? matching(new TargetGlob(pattern)::matches)
                : foldersByName.getOrDefault(pattern, Set.of());
    }

    private Set<String> matching(BiPredicate<String, String> wanted) {
        return commits.stream()
                .flatMap(commit -> commit.byFolder().values().stream())
                .filter(found -> !CommitTargets.isOnlyAFrame(found))
                .filter(found -> wanted.test(found.folder(), CommitTargets.nameOf(found)))
                .map(WorkspaceSearch.Found::folder)
                .collect(Collectors.toSet());
    }
}
