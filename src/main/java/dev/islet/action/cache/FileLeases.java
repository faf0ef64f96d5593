package dev.islet.action.cache;

import static java.util.Objects.requireNonNull;

import dev.islet.source.Sha256;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Shared and exclusive holds on names, among threads and processes. Each name is one byte of a lock file. */
public final class FileLeases {
    /** One channel a file for the whole process, because closing any other would drop all its locks. */
    private static final Map<Path, FileLeases> BY_FILE = new HashMap<>();

    private final Path file;
    private final Map<String, Hold> held = new HashMap<>();
    private @Nullable FileChannel channel;

    /** A hold that ends on close. */
    public interface Lease extends AutoCloseable {
        @Override
        void close() throws IOException;
    }

    private record Hold(FileLock lock, boolean shared, AtomicInteger holders) {}

    private FileLeases(Path file) {
        this.file = file;
    }

    static FileLeases in(Path folder) {
        synchronized (BY_FILE) {
            return BY_FILE.computeIfAbsent(folder.toAbsolutePath().normalize().resolve("leases"), FileLeases::new);
        }
    }

    /** Empty if someone's hold is in the way. */
    synchronized Optional<Lease> tryTake(String name, boolean shared) throws IOException {
        Hold hold = held.get(name);
        if (hold == null) {
            FileLock lock = open().tryLock(Long.parseLong(Sha256.of(name).substring(0, 15), 16), 1, shared);
            if (lock == null) {
                closeIfIdle();
                return Optional.empty();
            }
            hold = new Hold(lock, shared, new AtomicInteger());
            held.put(name, hold);
        } else if (!shared || !hold.shared()) {
            return Optional.empty();
        }
        hold.holders().incrementAndGet();
        return Optional.of(() -> release(name));
    }

    private synchronized void release(String name) throws IOException {
        Hold hold = requireNonNull(held.get(name));
        if (hold.holders().decrementAndGet() == 0) {
            held.remove(name);
            hold.lock().release();
            closeIfIdle();
        }
    }

    private FileChannel open() throws IOException {
        if (channel == null) {
            Files.createDirectories(file.getParent());
            channel = FileChannel.open(
                    file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
        }
        return channel;
    }

    private void closeIfIdle() throws IOException {
        if (held.isEmpty() && channel != null) {
            channel.close();
            channel = null;
        }
    }
}
