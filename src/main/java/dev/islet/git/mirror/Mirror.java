package dev.islet.git.mirror;

import dev.islet.source.Sha256;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.eclipse.jgit.internal.storage.file.ObjectDirectory;
import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.util.FS;
import org.eclipse.jgit.util.FileUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A bare repository of single commits, each with a ref that says its files are all there. Packs are only ever added.
 * To repack, repair or evict a mirror is to retire it: its folder goes when its last holder lets go.
 */
public final class Mirror implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Mirror.class);
    private static final String HEAD = "HEAD";
    private static final String REFS = "refs/fetched";

    private final Path folder;
    private final ObjectDirectory objects;
    /** The least recently used first. */
    private final Set<ObjectId> commits = new LinkedHashSet<>();

    private Instant usedAt;
    private int holders;
    private boolean retired;

    /** Opens the folder, or starts an empty mirror in it. It counts as a mirror on disk only once {@link #seal}ed. */
    Mirror(Path folder) throws IOException {
        this.folder = folder;
        usedAt = Files.exists(folder) ? Files.getLastModifiedTime(folder).toInstant() : Instant.now();
        Files.createDirectories(folder.resolve("objects/pack"));
        objects = new ObjectDirectory(new Config(), folder.resolve("objects").toFile(), null, FS.DETECTED, null);
        try (Stream<Path> refs = Files.list(Files.createDirectories(folder.resolve(REFS)))) {
            refs.map(Path::toFile)
                    .sorted(Comparator.comparingLong(File::lastModified))
                    .map(File::getName)
                    .filter(ObjectId::isId)
                    .forEach(name -> commits.add(ObjectId.fromString(name)));
        }
        // What a transfer left when the process died.
        try (Stream<Path> inside = Files.list(folder.resolve("objects"))) {
            inside.filter(path -> !path.endsWith("pack")).forEach(Mirror::delete);
        }
    }

    static boolean isSealed(Path folder) {
        return Files.exists(folder.resolve(HEAD));
    }

    void seal() throws IOException {
        Files.writeString(folder.resolve(HEAD), "ref: refs/heads/none\n");
    }

    public ObjectDirectory objects() {
        return objects;
    }

    public Path folder() {
        return folder;
    }

    public Path temporaryFile() throws IOException {
        return Files.createDirectories(folder.resolve("objects/incoming"))
                .resolve(UUID.randomUUID().toString());
    }

    /** Takes a pack and its index in by links or, where the file system has none, by copies. */
    void addPack(Path pack, Path index) throws IOException {
        String name =
                "objects/pack/pack-" + Sha256.of(UUID.randomUUID().toString()).substring(0, 40);
        Path stored = folder.resolve(name + ".pack");
        link(pack, stored);
        link(index, folder.resolve(name + ".idx"));
        objects.openPack(stored.toFile());
    }

    private static void link(Path existing, Path link) throws IOException {
        try {
            Files.createLink(link, existing);
        } catch (IOException | UnsupportedOperationException noLinks) {
            Files.copy(existing, link);
        }
    }

    void addCommit(ObjectId commit) throws IOException {
        Files.writeString(folder.resolve(REFS).resolve(commit.name()), commit.name() + "\n");
        synchronized (this) {
            commits.add(commit.copy());
        }
    }

    /** Whether the commit is here. If so, it becomes the most recent. */
    synchronized boolean use(ObjectId commit) {
        return commits.remove(commit) && commits.add(commit);
    }

    /** The most recently used first. */
    synchronized List<ObjectId> recentCommits(int most) {
        List<ObjectId> recent = new ArrayList<>(commits);
        Collections.reverse(recent);
        return List.copyOf(recent.subList(0, Math.min(most, recent.size())));
    }

    /** Keeps the folder until {@link #close}. False if it is too late for that. */
    synchronized boolean hold() {
        if (retired) {
            return false;
        }
        holders++;
        usedAt = Instant.now();
        try {
            Files.setLastModifiedTime(folder, FileTime.from(usedAt));
        } catch (IOException e) {
            LOG.debug("Can't record the use of {}", folder, e);
        }
        return true;
    }

    @Override
    public void close() {
        boolean last;
        synchronized (this) {
            last = --holders == 0 && retired;
        }
        if (last) {
            objects.close();
            delete(folder);
        }
    }

    void retire() {
        synchronized (this) {
            if (retired) {
                return;
            }
            retired = true;
            holders++;
        }
        delete(folder.resolve(HEAD));
        close();
    }

    synchronized boolean isHeld() {
        return holders > 0;
    }

    synchronized Instant usedAt() {
        return usedAt;
    }

    long sizeOnDisk() {
        return sizeOf(folder.toFile());
    }

    private static long sizeOf(File file) {
        File[] children = file.listFiles();
        return children == null
                ? file.length()
                : Arrays.stream(children).mapToLong(Mirror::sizeOf).sum();
    }

    static void delete(Path path) {
        try {
            FileUtils.delete(path.toFile(), FileUtils.RECURSIVE | FileUtils.SKIP_MISSING);
        } catch (IOException e) {
            LOG.warn("Can't delete {}: {}", path, e.toString());
        }
    }
}
