package dev.islet.archive.zip;

import dev.islet.archive.Archives;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.FileListing;
import dev.islet.archive.Format;
import dev.islet.archive.deflate.DeflatedPiece;
import dev.islet.archive.deflate.FileGroup;
import dev.islet.archive.deflate.ParallelDeflater;
import dev.islet.document.ContentCache;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.io.output.CloseShieldOutputStream;

/** Writes a zip with UTF-8 names and Unix modes, using zip64 only where a count or size needs it. */
public final class ZipWriter {

    private ZipWriter() {}

    public static void write(List<ArtifactFile> sorted, OutputStream out, ContentCache cache) throws IOException {
        // Closed on success only: a failed zip must not get the directory that would make it look whole.
        ZipArchiveOutputStream zip = new ZipArchiveOutputStream(CloseShieldOutputStream.wrap(out));
        zip.setLevel(DeflatedPiece.LEVEL);
        try (ParallelDeflater work = new ParallelDeflater()) {
            for (FileGroup group : FileGroup.split(sorted)) {
                if (group.mustStream() || hasBackslash(group)) {
                    work.drain();
                    for (FileGroup.Member member : group.members()) {
                        stream(member, zip);
                    }
                } else {
                    work.submit(
                            group.size(),
                            () -> group.pieces(Format.ZIP, cache, () -> compress(group)),
                            pieces -> append(group, pieces, zip));
                }
            }
            work.drain();
        }
        zip.close();
    }

    /** The library copies an entry that is added ready deflated, and the copy loses the name that {@link UnixEntry} kept. */
    private static boolean hasBackslash(FileGroup group) {
        return group.members().stream().anyMatch(member -> member.file().path().contains("\\"));
    }

    private static List<DeflatedPiece> compress(FileGroup group) {
        return group.members().stream()
                .map(member -> DeflatedPiece.last(member::copyTo))
                .toList();
    }

    private static void append(FileGroup group, List<DeflatedPiece> pieces, ZipArchiveOutputStream zip)
            throws IOException {
        for (int i = 0; i < pieces.size(); i++) {
            DeflatedPiece piece = pieces.get(i);
            ZipArchiveEntry entry = entry(group.members().get(i));
            entry.setCrc(Integer.toUnsignedLong(piece.crc()));
            entry.setCompressedSize(piece.deflated().length);
            zip.addRawArchiveEntry(entry, new ByteArrayInputStream(piece.deflated()));
        }
    }

    private static void stream(FileGroup.Member member, ZipArchiveOutputStream zip) throws IOException {
        zip.putArchiveEntry(entry(member));
        member.copyTo(zip);
        zip.closeArchiveEntry();
    }

    private static ZipArchiveEntry entry(FileGroup.Member member) {
        ZipArchiveEntry entry = new UnixEntry(member.file());
        entry.setMethod(ZipEntry.DEFLATED);
        entry.setSize(member.size());
        // Zip stores a wall-clock time, which the library reads off in this machine's zone.
        entry.setTime(Archives.FILE_TIME
                .atZone(ZoneOffset.UTC)
                .withZoneSameLocal(ZoneId.systemDefault())
                .toInstant()
                .toEpochMilli());
        return entry;
    }

    /** Until an entry has a Unix mode, the library takes a backslash in its name for a slash. */
    private static final class UnixEntry extends ZipArchiveEntry {
        UnixEntry(ArtifactFile file) {
            super(file.path());
            setUnixMode(FileListing.mode(file));
            setName(file.path());
        }
    }
}
