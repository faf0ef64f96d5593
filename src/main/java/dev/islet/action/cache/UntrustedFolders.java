package dev.islet.action.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Walks and removes folders that untrusted scripts have written, never through a symbolic link. */
public final class UntrustedFolders {
    /** A script can nest folders past the longest path that the system takes, which is 4,096 bytes. No walk goes deeper than this. */
    private static final int LONGEST_FOLDER = 3500;

    private UntrustedFolders() {}

    public static boolean isTooDeep(Path path) {
        return path.toString().length() > LONGEST_FOLDER / 4 && path.toString().getBytes(UTF_8).length > LONGEST_FOLDER;
    }

    /** Sees each path with its own attributes, a folder before its content. */
    public interface Visitor {
        /** Returns whether to enter it, if it is a folder. */
        boolean visit(String path, PosixFileAttributes attributes) throws IOException;
    }

    public static void walk(Path folder, Visitor visitor) throws IOException {
        walk(folder, "", visitor);
    }

    private static void walk(Path folder, String prefix, Visitor visitor) throws IOException {
        for (Path child : children(folder)) {
            PosixFileAttributes attributes;
            try {
                attributes = Files.readAttributes(child, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
            } catch (NoSuchFileException | AccessDeniedException removedOrHidden) {
                continue;
            }
            String path = prefix + child.getFileName();
            if (visitor.visit(path, attributes) && attributes.isDirectory() && !isTooDeep(child)) {
                walk(child, path + "/", visitor);
            }
        }
    }

    /** Empty if the folder isn't there, or a script has made it unreadable. */
    public static List<Path> children(Path folder) throws IOException {
        List<Path> children = new ArrayList<>();
        try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder)) {
            stream.forEach(children::add);
        } catch (NoSuchFileException | NotDirectoryException | AccessDeniedException absent) {
            return List.of();
        }
        return children;
    }

    static long size(Path folder) throws IOException {
        AtomicLong total = new AtomicLong();
        walk(folder, (path, attributes) -> {
            total.addAndGet(attributes.size());
            return true;
        });
        return total.get();
    }

    /** Removes a file, a link or a folder with all in it, also where a script took the permissions away. */
    public static void remove(Path top) throws IOException {
        Deque<Path> tooDeep = new ArrayDeque<>(List.of(top));
        while (!tooDeep.isEmpty()) {
            remove(tooDeep.pop(), top, tooDeep);
        }
    }

    /** What lies too deep is moved up, beside the top, and removed from there. */
    private static void remove(Path path, Path top, Deque<Path> tooDeep) throws IOException {
        if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            path.toFile().setReadable(true);
            path.toFile().setWritable(true);
            path.toFile().setExecutable(true);
            if (isTooDeep(path) && !path.equals(top)) {
                tooDeep.push(Files.move(path, top.resolveSibling(CacheFolder.scratchName())));
                return;
            }
            for (Path child : children(path)) {
                remove(child, top, tooDeep);
            }
        }
        Files.deleteIfExists(path);
    }
}
