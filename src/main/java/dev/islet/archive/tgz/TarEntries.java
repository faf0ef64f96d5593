package dev.islet.archive.tgz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.archive.Archives;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.FileListing;
import dev.islet.archive.deflate.FileGroup;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;

/** Writes files as POSIX tar entries that hold nothing of this machine or this day. */
public final class TarEntries {
    private static final int BLOCK = TarConstants.DEFAULT_RCDSIZE;

    private TarEntries() {}

    /** A whole tar, not compressed. */
    public static void writeWhole(List<ArtifactFile> sorted, OutputStream out) throws IOException {
        for (FileGroup group : FileGroup.split(sorted)) {
            write(group, 0, out);
        }
        end(out);
    }

    /** @param owner the id of the entries' user and group */
    static void write(FileGroup group, int owner, OutputStream out) throws IOException {
        // Never closed, since that would end the tar. With one record a block, it holds nothing back after an entry.
        TarArchiveOutputStream tar = new TarArchiveOutputStream(out, BLOCK, UTF_8.name());
        tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
        tar.setBigNumberMode(TarArchiveOutputStream.BIGNUMBER_POSIX);
        tar.setAddPaxHeadersForNonAsciiNames(true);
        for (FileGroup.Member member : group.members()) {
            ArtifactFile file = member.file();
            TarArchiveEntry entry = switch (file.kind()) {
                case SYMLINK -> new TarArchiveEntry(file.path(), TarConstants.LF_SYMLINK, true);
                case DIRECTORY, SUBMODULE -> new TarArchiveEntry(file.path() + "/", TarConstants.LF_DIR, true);
                case FILE, EXECUTABLE -> new TarArchiveEntry(file.path(), TarConstants.LF_NORMAL, true);
            };
            entry.setMode(FileListing.mode(file) & 0777);
            entry.setLastModifiedTime(FileTime.from(Archives.FILE_TIME));
            entry.setNames("", "");
            entry.setIds(owner, owner);
            if (entry.isSymbolicLink()) {
                entry.setLinkName(new String(file.content().bytes(), UTF_8));
                tar.putArchiveEntry(entry);
            } else {
                entry.setSize(member.size());
                tar.putArchiveEntry(entry);
                member.copyTo(tar);
            }
            tar.closeArchiveEntry();
        }
    }

    static void end(OutputStream out) throws IOException {
        out.write(new byte[2 * BLOCK]);
    }
}
