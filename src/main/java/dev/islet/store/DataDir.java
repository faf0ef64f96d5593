package dev.islet.store;

import dev.islet.problem.IsletException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.springframework.util.FileSystemUtils;

/** This node's folder, locked against a second service for as long as it is open. */
public record DataDir(Path root, FileChannel lock) implements AutoCloseable {

    private static final int STICKY = 01000;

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
            dir.makePrivate();
            return dir;
        } catch (IOException e) {
            throw new IsletException(StoreCode.DATA_DIR_UNUSABLE, "Islet can't write to " + root + " (" + e + ").")
                    .withHint("Name a folder that it may write with --islet.data-dir=DIR.");
        }
    }

    /** A folder that is meant for many, as /tmp is, or that is another's, as a mounted volume may be, stays open. The database never does. */
    private void makePrivate() throws IOException {
        if (!root.getFileSystem().supportedFileAttributeViews().contains("unix")) {
            return;
        }
        if (((int) Files.getAttribute(root, "unix:mode") & STICKY) == 0
                && Files.getOwner(root).equals(Files.getOwner(root.resolve("lock")))) {
            Files.setPosixFilePermissions(root, PosixFilePermissions.fromString("rwx------"));
        }
        // SQLite gives its other files the mode of this one.
        database().toFile().createNewFile();
        for (String ending : List.of("", "-wal", "-shm")) {
            Path file = Path.of(database() + ending);
            if (Files.exists(file)) {
                Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
            }
        }
    }

    Path database() {
        return root.resolve("islet.db");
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
