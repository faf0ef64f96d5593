package dev.islet.workspace;

import dev.islet.pack.Glob;
import dev.islet.source.RepoPaths;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Picks targets by their folders or names, as {@code apps/*} and {@code @acme/*} do. */
public final class TargetGlob {
    /** Brackets or parentheses alone make no glob: folders are named so. */
    private static final Pattern WILDCARD = Pattern.compile("[*?]|\\{[^{}]*,.*}|[!@+]\\(");

    private final String folder;
    private final Glob glob;
    private final boolean foldersOnly;

    public TargetGlob(String typed) {
        this.folder = folderOf(typed);
        this.glob = Glob.compile(folder);
        this.foldersOnly = Stream.of("./", ".\\", "/").anyMatch(typed::startsWith);
    }

    public static boolean isGlob(String typed) {
        return WILDCARD.matcher(typed).find();
    }

    /** Read as a job reads its target; empty for the repository's root. */
    public static String folderOf(String typed) {
        String path = RepoPaths.normalize(typed);
        return RepoPaths.name(path).equals(Workspace.MANIFEST) ? RepoPaths.parent(path) : path;
    }

    public boolean matches(String targetFolder, String name) {
        String path = RepoPaths.normalize(targetFolder);
        return path.equals(folder) || (!path.isEmpty() && glob.matches(path)) || (!foldersOnly && glob.matches(name));
    }
}
