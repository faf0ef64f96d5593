package dev.islet.build.cache;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.time.Instant;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The size, time and mode of everything in a folder, to tell afterwards what a process changed.
 *
 * @param accessed what was read or listed since {@link #forgetAccess}, by the file system's access times; the root is ""
 */
public record FolderSnapshot(NavigableMap<String, Stamp> byPath, Set<String> accessed) {
    private static final Stamp FOLDER = new Stamp(-1, 0, false);
    private static final FileTime NEVER = FileTime.fromMillis(0);

    public record Stamp(long size, long modified, boolean executable) {}

    private FolderSnapshot(NavigableMap<String, Stamp> byPath) {
        this(byPath, Set.of());
    }

    /** @param watched the paths whose access counts */
    public static FolderSnapshot of(Path folder, Predicate<String> watched) throws IOException {
        NavigableMap<String, Stamp> stamps = new TreeMap<>();
        Set<String> accessed = new HashSet<>();
        if (Files.isDirectory(folder)
                && !NEVER.equals(
                        Files.readAttributes(folder, BasicFileAttributes.class).lastAccessTime())) {
            accessed.add("");
        }
        UntrustedFolders.walk(folder, (path, attributes) -> {
            stamps.put(path, stampOf(attributes));
            // Only these are safe to open, which setting a time does.
            if ((attributes.isRegularFile() || attributes.isDirectory())
                    && watched.test(path)
                    && !NEVER.equals(attributes.lastAccessTime())) {
                accessed.add(path);
            }
        });
        return new FolderSnapshot(stamps, accessed);
    }

    /**
     * Sets access times back, so that the next read shows even where the system records only the first after a change. Where it
     * records none, they stay as they are, and so everything counts as read.
     */
    public void forgetAccess(Path folder, Predicate<String> watched) throws IOException {
        if (!recordsAccess(folder)) {
            return;
        }
        Set<String> paths = new HashSet<>(accessed);
        paths.add("");
        // This snapshot has listed them all.
        byPath.forEach((path, stamp) -> {
            if (stamp.equals(FOLDER) && watched.test(path)) {
                paths.add(path);
            }
        });
        for (String path : paths) {
            try {
                forget(folder.resolve(path));
            } catch (FileSystemException | InvalidPathException staysAsRead) {
                // A script has taken the permissions away, or the name isn't text.
            }
        }
    }

    public static Stamp stampOf(Path file) throws IOException {
        return stampOf(Files.readAttributes(file, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS));
    }

    private static Stamp stampOf(PosixFileAttributes attributes) {
        return attributes.isDirectory()
                ? FOLDER
                : new Stamp(
                        attributes.size(),
                        attributes.lastModifiedTime().to(TimeUnit.NANOSECONDS),
                        attributes.permissions().contains(PosixFilePermission.OWNER_EXECUTE));
    }

    private static void forget(Path path) throws IOException {
        Files.getFileAttributeView(path, BasicFileAttributeView.class, LinkOption.NOFOLLOW_LINKS)
                .setTimes(null, NEVER, null);
    }

    private static boolean recordsAccess(Path folder) throws IOException {
        Path probe = Files.writeString(folder.resolveSibling("access"), "x");
        forget(probe);
        forget(folder);
        Files.readString(probe);
        UntrustedFolders.children(folder);
        boolean ofFiles = !NEVER.equals(
                Files.readAttributes(probe, BasicFileAttributes.class).lastAccessTime());
        boolean ofFolders = !NEVER.equals(
                Files.readAttributes(folder, BasicFileAttributes.class).lastAccessTime());
        Files.getFileAttributeView(folder, BasicFileAttributeView.class)
                .setTimes(null, FileTime.from(Instant.now()), null);
        return ofFiles && ofFolders;
    }

    /** What is new or different here. */
    public FolderSnapshot since(FolderSnapshot earlier) {
        NavigableMap<String, Stamp> changed = new TreeMap<>(byPath);
        changed.entrySet().removeIf(entry -> entry.getValue().equals(earlier.byPath.get(entry.getKey())));
        return new FolderSnapshot(changed);
    }

    /** Files and links, without folders. */
    public Stream<String> files() {
        return byPath.entrySet().stream()
                .filter(entry -> !entry.getValue().equals(FOLDER))
                .map(Map.Entry::getKey);
    }

    /** Whether there is something at this path or below it. */
    public boolean covers(String path) {
        String below = byPath.ceilingKey(path + "/");
        return byPath.containsKey(path) || (below != null && below.startsWith(path + "/"));
    }

    public void save(Path file) throws IOException {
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
    public static Optional<FolderSnapshot> load(Path file) {
        NavigableMap<String, Stamp> stamps = new TreeMap<>();
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            for (int left = in.readInt(); left > 0; left--) {
                stamps.put(in.readUTF(), new Stamp(in.readLong(), in.readLong(), in.readBoolean()));
            }
        } catch (IOException unusable) {
            return Optional.empty();
        }
        return Optional.of(new FolderSnapshot(stamps));
    }
}
