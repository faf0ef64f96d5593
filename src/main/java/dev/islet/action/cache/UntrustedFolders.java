package dev.islet.action.cache;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Walks and removes folders that untrusted scripts have written, never through a symbolic link. */
public final class UntrustedFolders {
    private UntrustedFolders() {}

    /** Sees each path with its own attributes, a folder before its content. */
    public interface Visitor {
        void visit(String path, PosixFileAttributes attributes) throws IOException;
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
            visitor.visit(path, attributes);
            if (attributes.isDirectory()) {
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
        walk(folder, (path, attributes) -> total.addAndGet(attributes.size()));
        return total.get();
    }

    /** Removes a file, a link or a folder with all in it, also where a script took the permissions away. */
    public static void remove(Path path) throws IOException {
        if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            path.toFile().setReadable(true);
            path.toFile().setWritable(true);
            path.toFile().setExecutable(true);
            for (Path child : children(path)) {
                remove(child);
            }
        }
        Files.deleteIfExists(path);
    }
}
