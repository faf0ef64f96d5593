package dev.islet.archive.deflate;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/** Deflated bytes that refer to nothing before them, with the length and CRC-32 of what they stand for. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and a copy would double the memory.
public record DeflatedPiece(byte[] deflated, long length, int crc) {
    /** About twice as fast as zlib's default, for archives a few per cent larger. */
    public static final int LEVEL = 4;

    private static final int BUFFER_SIZE = 8 << 10;
    private static final int OVERHEAD = 200;

    public interface Source {
        void writeTo(OutputStream out) throws IOException;
    }

    /** A piece that ends on a byte boundary with the deflate stream still open, so that another can follow. */
    public static DeflatedPiece open(Source source) {
        return deflate(source, false);
    }

    /** A piece that ends the deflate stream. */
    public static DeflatedPiece last(Source source) {
        return deflate(source, true);
    }

    private static DeflatedPiece deflate(Source source, boolean last) {
        Deflater deflater = new Deflater(LEVEL, true);
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            DeflaterOutputStream deflating = new DeflaterOutputStream(bytes, deflater, BUFFER_SIZE, true);
            CRC32 crc = new CRC32();
            source.writeTo(new CheckedOutputStream(deflating, crc));
            if (last) {
                deflating.finish();
            } else {
                deflating.flush();
            }
            return new DeflatedPiece(bytes.toByteArray(), deflater.getBytesRead(), (int) crc.getValue());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            deflater.end();
        }
    }

    int memory() {
        return deflated.length + OVERHEAD;
    }
}
