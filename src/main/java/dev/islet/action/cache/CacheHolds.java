package dev.islet.action.cache;

import dev.islet.build.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;

/** The entries and scratch folders that one job uses, which are safe from eviction until it ends. */
public final class CacheHolds implements AutoCloseable {
    private final Progress progress;
    private final Deque<FileLeases.Lease> holds = new ArrayDeque<>();
    private final Deque<FileLeases.Lease> scratch = new ArrayDeque<>();

    public CacheHolds(Progress progress) {
        this.progress = progress;
    }

    /** An entry's path. The entry needn't exist. */
    public Path share(CacheFolder cache, String name) throws IOException {
        holds.push(cache.lease(name, true, progress::stopIfCancelled));
        return cache.pathOf(name);
    }

    /** A new folder, which is removed at the end unless it was published. */
    public Path scratch(CacheFolder cache) throws IOException {
        String name = CacheFolder.scratchName();
        scratch.push(cache.lease(name, true, progress::stopIfCancelled));
        Path folder = Files.createDirectories(cache.pathOf(name));
        scratch.push(() -> UntrustedFolders.remove(folder));
        return folder;
    }

    @Override
    public void close() {
        release(holds);
        progress.afterJob(() -> release(scratch));
    }

    private void release(Deque<FileLeases.Lease> leases) {
        while (!leases.isEmpty()) {
            try {
                leases.pop().close();
            } catch (IOException e) {
                progress.log("A build folder is left for eviction: " + e.getMessage());
            }
        }
    }
}
