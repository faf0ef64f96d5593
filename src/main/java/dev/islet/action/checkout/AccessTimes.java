package dev.islet.action.checkout;

import dev.islet.action.cache.UntrustedFolders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Instant;

/**
 * Tells whether a process used a file, folder or link. Linux updates a link's access time on any look-up through it, even one
 * that fails, and a folder's when it is listed.
 */
public final class AccessTimes {
    /** Older than any modification, so that {@code relatime} records the next access too. */
    private static final FileTime NEVER = FileTime.fromMillis(0);

    private AccessTimes() {}

    /** Whether the file system of this folder records them. */
    public static boolean areRecordedIn(Path emptyFolder) throws IOException {
        Path link = Files.createSymbolicLink(emptyFolder.resolve("link"), Path.of("nowhere"));
        FileTime now = FileTime.from(Instant.now());
        reset(link, now);
        reset(emptyFolder, now);
        boolean untouched = !wasUsed(link) && !wasUsed(emptyFolder);
        return untouched
                && !Files.exists(link)
                && UntrustedFolders.children(emptyFolder).size() == 1
                && wasUsed(link)
                && wasUsed(emptyFolder);
    }

    static void reset(Path path, FileTime modified) throws IOException {
        Files.getFileAttributeView(path, BasicFileAttributeView.class, LinkOption.NOFOLLOW_LINKS)
                .setTimes(modified, NEVER, null);
    }

    /** Also true if it is gone or out of reach. */
    static boolean wasUsed(Path path) {
        try {
            return !NEVER.equals(Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
                    .lastAccessTime());
        } catch (IOException removed) {
            return true;
        }
    }
}
