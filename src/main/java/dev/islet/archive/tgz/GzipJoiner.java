package dev.islet.archive.tgz;

import dev.islet.archive.deflate.DeflatedPiece;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** Joins pieces that were deflated apart into one gzip member. */
final class GzipJoiner {
    /** Deflate, with no name or time, from an unknown system. */
    private static final byte[] HEADER = {0x1f, (byte) 0x8b, 8, 0, 0, 0, 0, 0, 0, (byte) 0xff};

    private final OutputStream out;
    private int crc;
    private long length;

    GzipJoiner(OutputStream out) throws IOException {
        this.out = out;
        out.write(HEADER);
    }

    void append(List<DeflatedPiece> pieces) throws IOException {
        for (DeflatedPiece piece : pieces) {
            out.write(piece.deflated());
            crc = CrcCombiner.append(crc, piece.crc(), piece.length());
            length += piece.length();
        }
    }

    void finish(DeflatedPiece last) throws IOException {
        append(List.of(last));
        out.write(ByteBuffer.allocate(8)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(crc)
                .putInt((int) length)
                .array());
    }
}
