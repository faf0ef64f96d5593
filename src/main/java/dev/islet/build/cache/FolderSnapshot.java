package dev.islet.build.cache;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The size, time and mode of everything in a folder, to tell afterwards what a process changed. */
public record FolderSnapshot(NavigableMap<String, Stamp> byPath) {
    private static final Stamp FOLDER = new Stamp(-1, 0, false);

    record Stamp(long size, long modified, boolean executable) {}

    public static FolderSnapshot of(Path folder) throws IOException {
        NavigableMap<String, Stamp> stamps = new TreeMap<>();
        UntrustedFolders.walk(
                folder,
                (path, attributes) -> stamps.put(
                        path,
                        attributes.isDirectory()
                                ? FOLDER
                                : new Stamp(
                                        attributes.size(),
                                        attributes.lastModifiedTime().to(TimeUnit.NANOSECONDS),
                                        attributes.permissions().contains(PosixFilePermission.OWNER_EXECUTE))));
        return new FolderSnapshot(stamps);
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
