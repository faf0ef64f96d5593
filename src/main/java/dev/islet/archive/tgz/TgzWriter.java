package dev.islet.archive.tgz;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Format;
import dev.islet.archive.deflate.DeflatedPiece;
import dev.islet.archive.deflate.FileGroup;
import dev.islet.archive.deflate.ParallelDeflater;
import dev.islet.document.ContentCache;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;

/** Writes a POSIX tar as one ordinary gzip member, whose deflate stream is a row of independent pieces. */
public final class TgzWriter {

    private static final int SLICE = 1 << 20;

    private TgzWriter() {}

    /** @param owner the id of the entries' user and group */
    public static void write(List<ArtifactFile> sorted, int owner, OutputStream out, ContentCache cache)
            throws IOException {
        GzipJoiner gzip = new GzipJoiner(out);
        try (ParallelDeflater work = new ParallelDeflater()) {
            for (FileGroup group : FileGroup.split(sorted)) {
                if (group.mustStream()) {
                    Slicer slicer = new Slicer(work, gzip);
                    TarEntries.write(group, owner, slicer);
                    slicer.submit();
                } else {
                    work.submit(
                            group.size(),
                            () -> group.pieces(Format.TGZ, cache, () -> compress(group, owner)),
                            gzip::append);
                }
            }
            work.drain();
        }
        gzip.finish(DeflatedPiece.last(TarEntries::end));
    }

    private static List<DeflatedPiece> compress(FileGroup group, int owner) {
        return List.of(DeflatedPiece.open(tar -> TarEntries.write(group, owner, tar)));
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
