package dev.islet.store;

import dev.islet.problem.IsletException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.springframework.util.FileSystemUtils;

/** This node's folder, locked against a second service for as long as it is open. */
public record DataDir(Path root, FileChannel lock) implements AutoCloseable {

    public static DataDir open(Path path) {
        Path root = path.toAbsolutePath().normalize();
        try {
            Files.createDirectories(root);
            DataDir dir = new DataDir(
                    root, FileChannel.open(root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE));
            if (!dir.tryLock()) {
                dir.close();
                throw new IsletException(StoreCode.DATA_DIR_UNUSABLE, "Another Islet is using " + root + ".")
                        .withHint("Stop it, or give this one its own folder with --islet.data-dir=DIR.");
            }
            FileSystemUtils.deleteRecursively(dir.incoming());
            return dir;
        } catch (IOException e) {
            throw new IsletException(StoreCode.DATA_DIR_UNUSABLE, "Islet can't write to " + root + " (" + e + ").")
                    .withHint("Name a folder that it may write with --islet.data-dir=DIR.");
        }
    }

    private boolean tryLock() throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException heldByThisProcess) {
            return false;
        }
    }

    /** Where files are written before they are complete. Emptied at each start. */
    Path incoming() {
        return root.resolve("incoming");
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
