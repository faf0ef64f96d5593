package dev.islet.build.cache;

import dev.islet.build.sandbox.ProcessRunner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** A folder of cached folders. One that is leased is never evicted, and one that is published is complete. */
public final class BuildCache {
    private static final String SCRATCH = "scratch-";
    private static final String EDITION = ".edition";

    private final Path entries;
    private final FileLeases leases;
    private final Map<String, Stored> measured = new ConcurrentHashMap<>();

    private record Stored(BuildCache shelf, String name, Instant used, long bytes) {}

    public BuildCache(Path folder) {
        this.entries = folder.toAbsolutePath().normalize().resolve("entries");
        this.leases = FileLeases.in(folder);
    }

    public static String scratchName() {
        return SCRATCH + UUID.randomUUID();
    }

    public Path pathOf(String name) {
        return entries.resolve(name);
    }

    /** An ending for an entry's name that no entry has yet. */
    public static String newEdition() {
        return "-" + UUID.randomUUID();
    }

    /** The ending under which an entry is found now; empty unless it was replaced. Counts as a use. */
    public String editionOf(String name) {
        Path note = pathOf(name + EDITION);
        try {
            String edition = Files.readString(note);
            // Ever younger than the editions that it replaced, it is evicted after them.
            note.toFile().setLastModified(System.currentTimeMillis());
            return edition;
        } catch (IOException neverReplaced) {
            return "";
        }
    }

    public void makeCurrent(String name, String edition) throws IOException {
        String draft = scratchName();
        try (FileLeases.Lease ignored = lease(draft, true, ProcessRunner::pause)) {
            Files.move(
                    Files.writeString(pathOf(draft), edition), pathOf(name + EDITION), StandardCopyOption.ATOMIC_MOVE);
        }
    }

    /** Waits for the lease, and counts as a use. The entry needn't exist. */
    public FileLeases.Lease lease(String name, boolean shared, Runnable whileWaiting) throws IOException {
        Files.createDirectories(entries);
        while (true) {
            Optional<FileLeases.Lease> lease = leases.tryTake(name, shared);
            if (lease.isPresent()) {
                pathOf(name).toFile().setLastModified(System.currentTimeMillis());
                return lease.get();
            }
            whileWaiting.run();
        }
    }

    /** Moves a finished folder into place; if another job was faster, that job's stands. */
    public void publish(Path finished, String name) throws IOException {
        try {
            Files.move(finished, pathOf(name), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            if (!Files.isDirectory(pathOf(name))) {
                throw e;
            }
        }
    }

    /** Removes what dead jobs left and what is too old, then the least recently used until the rest fits. */
    public static void evict(List<BuildCache> shelves, Instant unusedSince, long maxBytes) throws IOException {
        List<Stored> stored = new ArrayList<>();
        for (BuildCache shelf : shelves) {
            shelf.measured.keySet().removeIf(name -> !Files.exists(shelf.pathOf(name)));
            for (Path entry : UntrustedFolders.children(shelf.entries)) {
                String name = entry.getFileName().toString();
                Instant used =
                        FileTime.fromMillis(entry.toFile().lastModified()).toInstant();
                boolean stale = name.startsWith(SCRATCH) || used.isBefore(unusedSince);
                if (!(stale && shelf.tryRemove(name)) && maxBytes < Long.MAX_VALUE) {
                    stored.add(new Stored(shelf, name, used, shelf.sizeOf(name, used)));
                }
            }
        }
        stored.sort(Comparator.comparing(Stored::used));
        long total = stored.stream().mapToLong(Stored::bytes).sum();
        for (Stored entry : stored) {
            if (total > maxBytes && entry.shelf().tryRemove(entry.name())) {
                total -= entry.bytes();
            }
        }
    }

    /**
     * An entry is measured again only after a use, and never while a job works in it: the walk would count among what that
     * job's build has listed.
     */
    private long sizeOf(String name, Instant used) throws IOException {
        Stored last = measured.get(name);
        Optional<FileLeases.Lease> lease =
                last != null && last.used().equals(used) ? Optional.empty() : leases.tryTake(name, true);
        if (lease.isEmpty()) {
            return last == null ? 0 : last.bytes();
        }
        try (FileLeases.Lease ignored = lease.get()) {
            long bytes = UntrustedFolders.size(pathOf(name));
            measured.put(name, new Stored(this, name, used, bytes));
            return bytes;
        }
    }

    private boolean tryRemove(String name) throws IOException {
        Optional<FileLeases.Lease> lease = leases.tryTake(name, false);
        if (lease.isEmpty()) {
            return false;
        }
        // Renamed first, so that a crash leaves no half entry under its name.
        Path doomed = pathOf(scratchName());
        try {
            Files.move(pathOf(name), doomed, StandardCopyOption.ATOMIC_MOVE);
        } catch (NoSuchFileException alreadyGone) {
            return true;
        } finally {
            lease.get().close();
        }
        UntrustedFolders.remove(doomed);
        return true;
    }
}
