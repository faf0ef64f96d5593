package dev.islet.action.cache;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/** A folder of cached folders. One that is leased is never evicted, and one that is published is complete. */
public final class CacheFolder {
    private static final String SCRATCH = "scratch-";
    private static final String VERSION = ".version";
    private static final long LEAST_FREE_BYTES = 1L << 30;
    private static final int LEAST_FREE_PART = 20;
    private static final Duration POLL = Duration.ofMillis(50);

    private final Path entries;
    private final FileLeases leases;
    private final Map<String, Stored> measured = new ConcurrentHashMap<>();

    private record Stored(CacheFolder folder, String name, Instant used, long bytes) {}

    public CacheFolder(Path folder) {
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
    static String newVersion() {
        return "-" + UUID.randomUUID();
    }

    /** The ending under which an entry is found now; empty unless a refresh has replaced it. */
    String versionOf(String name) {
        return text(name + VERSION).orElse("");
    }

    void makeCurrent(String name, String version) throws IOException {
        replaceText(name + VERSION, version);
    }

    /** An entry that is a small file. Reading it counts as a use, so a version is evicted after the entries that it replaced. */
    Optional<String> text(String name) {
        try {
            String text = Files.readString(pathOf(name));
            pathOf(name).toFile().setLastModified(System.currentTimeMillis());
            return Optional.of(text);
        } catch (IOException absent) {
            return Optional.empty();
        }
    }

    void replaceText(String name, String text) throws IOException {
        String draft = scratchName();
        try (FileLeases.Lease ignored = lease(draft, true, () -> {})) {
            Files.move(Files.writeString(pathOf(draft), text), pathOf(name), StandardCopyOption.ATOMIC_MOVE);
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
            LockSupport.parkNanos(POLL.toNanos());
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

    /** Removes what dead jobs left and what is too old, then the least recently used until the rest fits and the disk has room. */
    public static void evict(List<CacheFolder> folders, Instant unusedSince, long maxBytes) throws IOException {
        List<Stored> stored = new ArrayList<>();
        List<IOException> failures = new ArrayList<>();
        for (CacheFolder folder : folders) {
            folder.measured.keySet().removeIf(name -> !Files.exists(folder.pathOf(name)));
            for (Path entry : UntrustedFolders.children(folder.entries)) {
                String name = entry.getFileName().toString();
                Instant used =
                        FileTime.fromMillis(entry.toFile().lastModified()).toInstant();
                boolean stale = name.startsWith(SCRATCH) || used.isBefore(unusedSince);
                try {
                    if (!(stale && folder.tryRemove(name)) && maxBytes < Long.MAX_VALUE) {
                        stored.add(new Stored(folder, name, used, folder.sizeOf(name, used)));
                    }
                } catch (IOException e) {
                    failures.add(e);
                }
            }
        }
        stored.sort(Comparator.comparing(Stored::used));
        long total = stored.stream().mapToLong(Stored::bytes).sum();
        for (Stored entry : stored) {
            try {
                if ((total > maxBytes || entry.folder().isNearlyFull())
                        && entry.folder().tryRemove(entry.name())) {
                    total -= entry.bytes();
                }
            } catch (IOException e) {
                failures.add(e);
            }
        }
        if (!failures.isEmpty()) {
            throw failures.get(0);
        }
    }

    private boolean isNearlyFull() {
        return entries.toFile().getUsableSpace()
                < Math.min(LEAST_FREE_BYTES, entries.toFile().getTotalSpace() / LEAST_FREE_PART);
    }

    /**
     * An entry is measured again only after a use, and never while a job works in it: the walk would touch its stubs.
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
