package dev.islet.action.sandbox;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The size of the files that were made or changed in some folders since now. Walking an install takes seconds, so that
 * is done only when the disk has filled by enough for the limit to be in doubt.
 */
final class DiskUse {
    private final List<Path> folders;
    private final FileTime start = FileTime.from(Instant.now());
    private final long[] free;
    private long atMost;

    DiskUse(List<Path> folders) {
        this.folders = folders;
        this.free = folders.stream().mapToLong(DiskUse::freeSpace).toArray();
    }

    boolean exceeds(long limit) throws IOException {
        // The folders mostly share one disk. Space that comes free may be another job's, so it is never credited.
        long filled = 0;
        for (int i = 0; i < free.length; i++) {
            long now = freeSpace(folders.get(i));
            filled = Math.max(filled, free[i] - now);
            free[i] = now;
        }
        atMost += filled;
        if (atMost > limit) {
            ChangedFiles changed = new ChangedFiles();
            for (Path folder : folders) {
                Files.walkFileTree(folder, changed);
            }
            atMost = changed.bytes;
        }
        return atMost > limit;
    }

    private static long freeSpace(Path folder) {
        return folder.toFile().getFreeSpace();
    }

    /** Follows no symbolic link, and counts a file with several names once. */
    private final class ChangedFiles extends SimpleFileVisitor<Path> {
        private final Set<Object> seen = new HashSet<>();
        private long bytes;

        @Override
        public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (changedAt(file, attributes).compareTo(start) >= 0
                    && (attributes.fileKey() == null || seen.add(attributes.fileKey()))) {
                bytes += attributes.size();
            }
            return FileVisitResult.CONTINUE;
        }

        /** Unpacking an archive sets a file's modification time back, but not its change time. */
        private FileTime changedAt(Path file, BasicFileAttributes attributes) {
            try {
                return (FileTime) Files.getAttribute(file, "unix:ctime", LinkOption.NOFOLLOW_LINKS);
            } catch (IOException | UnsupportedOperationException goneOrNotUnix) {
                return attributes.lastModifiedTime();
            }
        }

        @Override
        public FileVisitResult visitFileFailed(Path file, IOException removedMeanwhile) {
            return FileVisitResult.CONTINUE;
        }

        @Override
        public FileVisitResult postVisitDirectory(Path folder, @Nullable IOException removedMeanwhile) {
            return FileVisitResult.CONTINUE;
        }
    }
}
