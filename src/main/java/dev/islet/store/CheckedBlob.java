package dev.islet.store;

import dev.islet.source.Sha256;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ProxyInputStream;

/** A blob's bytes from their start. The last of them are given out only if all match the blob's name. */
final class CheckedBlob extends ProxyInputStream {
    private final MessageDigest digest = Sha256.start();
    private final Blob blob;
    private final Runnable onDamage;
    private long left;

    CheckedBlob(InputStream in, Blob blob, long size, Runnable onDamage) {
        super(in);
        this.blob = blob;
        this.left = size;
        this.onDamage = onDamage;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] buffer) throws IOException {
        return read(buffer, 0, buffer.length);
    }

    @Override
    public int read(byte[] buffer, int start, int length) throws IOException {
        if (left == 0) {
            return -1;
        }
        int count = in.read(buffer, start, (int) Math.min(length, left));
        if (count < 0) {
            throw new EOFException(blob.name() + " ends " + left + " bytes early");
        }
        digest.update(buffer, start, count);
        left -= count;
        if (left == 0 && !Sha256.finish(digest).equals(blob.sha256())) {
            onDamage.run();
            throw new IOException(blob.name() + " is damaged");
        }
        return count;
    }

    @Override
    public long skip(long count) throws IOException {
        return IOUtils.skip(this, count);
    }
}
