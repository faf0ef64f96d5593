package dev.islet.workspace;

import dev.islet.document.Documents;
import dev.islet.pack.Glob;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Finds the folders that a workspace's globs name. */
final class MemberFolders {
    private static final Set<String> NEVER_ENTERED = Set.of("node_modules", "bower_components");

    private static final Pattern SPECIAL = Pattern.compile("[*?\\[{(]");

    private record Item(Glob glob, boolean namesHidden, int position) {}

    private final ManifestReader manifests;
    private final Documents documents;
    private final String base;
    private final List<Item> included = new ArrayList<>();
    private final List<Item> excluded = new ArrayList<>();

    /** Folders that are spelled out, with their place in the list. There may be thousands, so they aren't matched as globs. */
    private final Map<String, Integer> spelledOut = new HashMap<>();

    private final SortedSet<String> found = new TreeSet<>();

    private MemberFolders(ManifestReader manifests, String base, List<String> globs) {
        this.manifests = manifests;
        this.documents = manifests.documents();
        this.base = base;
        for (int position = 0; position < globs.size(); position++) {
            String written = globs.get(position).strip();
            boolean includes = !written.startsWith("!");
            String pattern = RepoPaths.normalize(written.substring(includes ? 0 : 1));
            if (includes && !SPECIAL.matcher(pattern).find()) {
                spelledOut.put(pattern, position);
            } else {
                // What is matched is the manifest, so "packages/**" takes "packages" itself, as the managers do.
                Glob glob = Glob.compile(RepoPaths.child(pattern, Workspace.MANIFEST));
                (includes ? included : excluded).add(new Item(glob, ("/" + pattern).contains("/."), position));
            }
        }
    }

    /** The folders below {@code base} that match and hold a manifest, as paths from {@code base}. */
    static SortedSet<String> matching(ManifestReader manifests, String base, List<String> globs) {
        MemberFolders members = new MemberFolders(manifests, base, globs);
        members.spelledOut.forEach((dir, position) -> {
            if (!dir.isEmpty() && !RepoPaths.leavesRoot(dir)) {
                unlessUnavailable(() -> members.add(dir, position));
            }
        });
        members.search("", 0);
        return members.found;
    }

    private void search(String folder, int depth) {
        for (Entry entry : documents.tree().list(RepoPaths.child(base, folder))) {
            String dir = RepoPaths.child(folder, entry.name());
            if (entry.isFolder()
                    && !NEVER_ENTERED.contains(entry.name())
                    && depth <= documents.limits().nesting()
                    && mayHoldMembers(entry, dir)) {
                unlessUnavailable(() -> visit(dir, depth));
            }
        }
    }

    private void visit(String dir, int depth) {
        if (included.stream().anyMatch(item -> item.glob().matches(RepoPaths.child(dir, Workspace.MANIFEST)))) {
            add(dir, -1);
        }
        if (included.stream().anyMatch(item -> item.glob().mayMatchFarBelow(dir))) {
            search(dir, depth + 1);
        }
    }

    /** An exclusion holds wherever it stands, unless the very folder is spelled out after it. */
    private void add(String dir, int position) {
        SourceTree tree = documents.tree();
        String manifest = RepoPaths.child(dir, Workspace.MANIFEST);
        if (excluded.stream()
                        .noneMatch(item ->
                                item.position() > position && item.glob().matches(manifest))
                && tree.find(RepoPaths.child(base, dir)).filter(Entry::isFolder).isPresent()
                && manifests.fileIn(RepoPaths.child(base, dir)).isPresent()) {
            found.add(dir);
        }
        if (found.size() > documents.limits().workspacePackages()) {
            throw Limits.exceeded(
                    "The workspace", documents.limits().workspacePackages() + " packages", "workspace-packages");
        }
    }

    private boolean mayHoldMembers(Entry entry, String dir) {
        boolean hidden = entry.name().startsWith(".");
        return included.stream()
                .anyMatch(item -> (!hidden || item.namesHidden()) && item.glob().mayMatchBelow(dir));
    }

    /** A submodule that can't be had matters only if the target needs a package in it, which then is missed by name. */
    private static void unlessUnavailable(Runnable look) {
        try {
            look.run();
        } catch (IsletException e) {
            if (!e.is(CoreCode.SUBMODULE_UNAVAILABLE)) {
                throw e;
            }
        }
    }
}
