package dev.islet.action.checkout;

import dev.islet.action.cache.UntrustedFolders;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/** The size, time and mode of everything in a folder, to tell afterwards what a process changed. */
record FolderSnapshot(NavigableMap<String, Stamp> byPath) {
    record Stamp(long size, long modified, boolean executable) {
        static final Stamp FOLDER = new Stamp(-1, 0, false);

        static Stamp of(Path file) throws IOException {
            return of(Files.readAttributes(file, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS));
        }

        private static Stamp of(PosixFileAttributes attributes) {
            return attributes.isDirectory()
                    ? FOLDER
                    : new Stamp(
                            attributes.size(),
                            attributes.lastModifiedTime().to(TimeUnit.NANOSECONDS),
                            attributes.permissions().contains(PosixFilePermission.OWNER_EXECUTE));
        }

        boolean isFolder() {
            return equals(FOLDER);
        }
    }

    static FolderSnapshot empty() {
        return new FolderSnapshot(new TreeMap<>());
    }

    /** @param sealed the folders whose content is left out */
    static FolderSnapshot of(Path folder, Set<String> sealed) throws IOException {
        FolderSnapshot snapshot = empty();
        UntrustedFolders.walk(folder, (path, attributes) -> {
            snapshot.byPath.put(path, Stamp.of(attributes));
            return !sealed.contains(path);
        });
        return snapshot;
    }

    FolderSnapshot withoutContentOf(Set<String> folders) {
        FolderSnapshot rest = new FolderSnapshot(new TreeMap<>(byPath));
        folders.forEach(folder -> rest.below(folder).clear());
        return rest;
    }

    /** What is new or different here. */
    FolderSnapshot since(FolderSnapshot earlier) {
        NavigableMap<String, Stamp> changed = new TreeMap<>(byPath);
        changed.entrySet().removeIf(entry -> entry.getValue().equals(earlier.byPath.get(entry.getKey())));
        return new FolderSnapshot(changed);
    }

    boolean has(String path) {
        return byPath.containsKey(path);
    }

    boolean hasFolder(String path) {
        return Stamp.FOLDER.equals(byPath.get(path));
    }

    /** A view of all that lies below a folder. */
    SortedMap<String, Stamp> below(String folder) {
        return byPath.subMap(folder + '/', folder + (char) ('/' + 1));
    }

    void save(Path file) throws IOException {
        Path partial = file.resolveSibling(file.getFileName() + ".partial");
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(partial)))) {
            out.writeInt(byPath.size());
            for (Map.Entry<String, Stamp> entry : byPath.entrySet()) {
                out.writeUTF(entry.getKey());
                out.writeLong(entry.getValue().size());
                out.writeLong(entry.getValue().modified());
                out.writeBoolean(entry.getValue().executable());
            }
        }
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Empty if the file is missing or cut short. */
    static Optional<FolderSnapshot> load(Path file) {
        FolderSnapshot snapshot = empty();
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            for (int left = in.readInt(); left > 0; left--) {
                snapshot.byPath.put(in.readUTF(), new Stamp(in.readLong(), in.readLong(), in.readBoolean()));
            }
        } catch (IOException unusable) {
            return Optional.empty();
        }
        return Optional.of(snapshot);
    }
}
