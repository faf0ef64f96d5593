package dev.islet.source;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** A read-only tree of files, safe to read from several threads. The root's path is the empty string. */
public interface SourceTree {
    /** The entries directly in a folder, sorted by name; empty if there is no such folder. */
    List<Entry> list(String folder);

    /** The entry at a path, without following symbolic links. The root is a directory entry. */
    Optional<Entry> find(String path);

    /** A file's bytes, or a symbolic link's target in UTF-8. */
    InputStream open(Entry entry) throws IOException;

    /** The number of bytes that {@link #open} gives. */
    long size(Entry entry);

    /** When a file or folder on disk last changed. All entries of other trees are equally old. */
    default Instant modified(Entry entry) {
        return Instant.EPOCH;
    }

    /** Whether git has this file, or one in this folder. A working tree needs to know that only of what a .gitignore covers. */
    default boolean isTracked(Entry entry) {
        return entry.id() != null;
    }

    default byte[] read(Entry entry) {
        try (InputStream in = open(entry)) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The entry that a path leads to once symbolic links are followed; empty if it leaves the tree or leads nowhere. */
    default Optional<Entry> resolve(String path) {
        Optional<Entry> direct = find(path);
        return direct.isPresent() && direct.get().kind() != Entry.Kind.SYMLINK
                ? direct
                : Symlinks.follow(this, path).entry();
    }

    default boolean isFile(String path) {
        return resolve(path).filter(Entry::isFile).isPresent();
    }
}
