package dev.islet.source;

import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Arithmetic on relative paths with forward slashes, in which the root is the empty string. */
public final class RepoPaths {
    private RepoPaths() {}

    /** Joins two paths that are already normal. */
    public static String child(String folder, String name) {
        return folder.isEmpty() ? name : name.isEmpty() ? folder : folder + "/" + name;
    }

    /** Follows a path as someone wrote it. The result starts with {@code ..} if it leaves the root. */
    public static String resolve(String folder, String relative) {
        Deque<String> names = new ArrayDeque<>();
        for (String name : (folder + "/" + relative.replace('\\', '/')).split("/")) {
            if (name.equals("..") && !names.isEmpty() && !names.getLast().equals("..")) {
                names.removeLast();
            } else if (!name.isEmpty() && !name.equals(".")) {
                names.add(name);
            }
        }
        return String.join("/", names);
    }

    public static String normalize(String path) {
        return resolve("", path);
    }

    public static boolean leavesRoot(String path) {
        return path.equals("..") || path.startsWith("../");
    }

    /** The way from a folder to a path; {@code .} if they are the same. */
    public static String relative(String from, String to) {
        String shared = from;
        StringBuilder up = new StringBuilder();
        while (!contains(shared, to)) {
            shared = parent(shared);
            up.append("../");
        }
        String way = up + below(shared, to);
        return way.isEmpty() ? "." : way.endsWith("/") ? way.substring(0, way.length() - 1) : way;
    }

    /** Whether the path is the folder or lies in it. */
    public static boolean contains(String folder, String path) {
        return folder.isEmpty()
                || (path.startsWith(folder)
                        && (path.length() == folder.length() || path.charAt(folder.length()) == '/'));
    }

    /** The rest of a path after a folder that contains it. */
    public static String below(String folder, String path) {
        return folder.isEmpty() ? path : path.length() == folder.length() ? "" : path.substring(folder.length() + 1);
    }

    /** As people write it, with a dot for the root. */
    public static String orDot(String path) {
        return path.isEmpty() ? "." : path;
    }

    public static String parent(String path) {
        return path.substring(0, Math.max(0, path.lastIndexOf('/')));
    }

    public static String name(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    /** The path itself, then each folder above it, ending with the root. */
    public static List<String> upwardsFrom(String path) {
        List<String> chain = new ArrayList<>(List.of(path));
        for (String at = path; !at.isEmpty(); ) {
            at = parent(at);
            chain.add(at);
        }
        return chain;
    }

    /** Git lets a tree name an entry {@code ..} or {@code .git}; such a path must reach no archive or disk. */
    public static String requireSafe(String path) {
        for (String name : path.replace('\\', '/').split("/", -1)) {
            if (name.isEmpty()
                    || name.equals(".")
                    || name.equals("..")
                    || name.equalsIgnoreCase(".git")
                    || name.indexOf('\0') >= 0) {
                throw new IsletException(CoreCode.UNSAFE_PATH, "The path \"" + path + "\" can't be unpacked safely.")
                        .withHint("Remove it from the repository.")
                        .inFile(path);
            }
        }
        return path;
    }
}
