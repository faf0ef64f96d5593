package dev.islet.archive.tgz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.archive.ArchiveWriter;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.FileListing;
import dev.islet.archive.Format;
import dev.islet.archive.deflate.DeflatedPiece;
import dev.islet.archive.deflate.FileGroup;
import dev.islet.archive.deflate.ParallelDeflater;
import dev.islet.document.ContentCache;
import dev.islet.source.Entry;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;

/** Writes a POSIX tar as one ordinary gzip member, whose deflate stream is a row of independent pieces. */
public final class TgzWriter implements ArchiveWriter {
    private static final int BLOCK = TarConstants.DEFAULT_RCDSIZE;
    private static final int SLICE = 1 << 20;

    @Override
    public String mediaType() {
        return "application/gzip";
    }

    @Override
    public String fileName(String stem) {
        return stem + ".tgz";
    }

    @Override
    public void write(List<ArtifactFile> sorted, OutputStream out, ContentCache cache) throws IOException {
        GzipJoiner gzip = new GzipJoiner(out);
        try (ParallelDeflater work = new ParallelDeflater()) {
            for (FileGroup group : FileGroup.split(sorted)) {
                if (group.mustStream()) {
                    Slicer slicer = new Slicer(work, gzip);
                    writeTar(group, slicer);
                    slicer.submit();
                } else {
                    work.submit(
                            group.size(), () -> group.pieces(Format.TGZ, cache, () -> compress(group)), gzip::append);
                }
            }
            work.drain();
        }
        gzip.finish(DeflatedPiece.last(tar -> tar.write(new byte[2 * BLOCK])));
    }

    private static List<DeflatedPiece> compress(FileGroup group) {
        return List.of(DeflatedPiece.open(tar -> writeTar(group, tar)));
    }

    private static void writeTar(FileGroup group, OutputStream out) throws IOException {
        // Never closed, since that would end the tar. With one record a block, it holds nothing back after an entry.
        TarArchiveOutputStream tar = new TarArchiveOutputStream(out, BLOCK, UTF_8.name());
        tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
        tar.setBigNumberMode(TarArchiveOutputStream.BIGNUMBER_POSIX);
        tar.setAddPaxHeadersForNonAsciiNames(true);
        for (FileGroup.Member member : group.members()) {
            ArtifactFile file = member.file();
            boolean link = file.kind() == Entry.Kind.SYMLINK;
            TarArchiveEntry entry =
                    new TarArchiveEntry(file.path(), link ? TarConstants.LF_SYMLINK : TarConstants.LF_NORMAL, true);
            entry.setMode(FileListing.mode(file) & 0777);
            entry.setLastModifiedTime(FileTime.from(FILE_TIME));
            entry.setNames("", "");
            if (link) {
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

    /** Cuts a large file's part of the tar into slices of one size, each compressed alone. */
    private static final class Slicer extends OutputStream {
        private final ParallelDeflater work;
        private final GzipJoiner gzip;
        private ByteBuffer slice = ByteBuffer.allocate(SLICE);

        Slicer(ParallelDeflater work, GzipJoiner gzip) {
            this.gzip = gzip;
            this.work = work;
        }

        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int count) throws IOException {
            for (int done = 0; done < count; ) {
                if (!slice.hasRemaining()) {
                    submit();
                    slice = ByteBuffer.allocate(SLICE);
                }
                int step = Math.min(count - done, slice.remaining());
                slice.put(bytes, offset + done, step);
                done += step;
            }
        }

        void submit() throws IOException {
            byte[] bytes = slice.array();
            int filled = slice.position();
            work.submit(SLICE, () -> List.of(DeflatedPiece.open(tar -> tar.write(bytes, 0, filled))), gzip::append);
        }
    }
}
