package dev.islet.store;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.OptionalLong;

/** Files in a folder: synced, then renamed into place. */
record DiskStorage(Path root) implements BlobStorage {
    private static final long LEAST_FREE_BYTES = 1 << 20;

    @Override
    public void put(String name, Path file) throws IOException {
        Path destination = root.resolve(name);
        Path folder = Files.createDirectories(requireNonNull(destination.getParent()));
        sync(file, StandardOpenOption.WRITE);
        Files.move(file, destination, StandardCopyOption.ATOMIC_MOVE);
        // Windows can't open a folder, and journals the rename anyway.
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            sync(folder, StandardOpenOption.READ);
        }
    }

    private static void sync(Path path, StandardOpenOption mode) throws IOException {
        try (FileChannel channel = FileChannel.open(path, mode)) {
            channel.force(true);
        }
    }

    @Override
    public OptionalLong sizeOf(String name) {
        File file = root.resolve(name).toFile();
        return file.isFile() ? OptionalLong.of(file.length()) : OptionalLong.empty();
    }

    @Override
    public InputStream open(String name, long offset) throws IOException {
        return Channels.newInputStream(FileChannel.open(root.resolve(name)).position(offset));
    }

    @Override
    public void delete(String name) throws IOException {
        Files.deleteIfExists(root.resolve(name));
    }

    @Override
    public void check() throws IOException {
        if (!Files.isWritable(root) || root.toFile().getUsableSpace() < LEAST_FREE_BYTES) {
            throw new IOException(root + " is full or can't be written");
        }
    }
}
