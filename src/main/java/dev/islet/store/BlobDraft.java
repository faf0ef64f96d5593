package dev.islet.store;

import dev.islet.source.Sha256;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;

/** A file that is written and hashed but not stored yet. Closing it deletes what is left of it. */
public record BlobDraft(Blob blob, long size, Path file) implements AutoCloseable {
    /** Gives the file's bytes. */
    public interface Writer {
        void writeTo(OutputStream out) throws IOException;
    }

    static BlobDraft write(Blob.Kind kind, Path folder, Writer writer) throws IOException {
        Path file = Files.createTempFile(Files.createDirectories(folder), "", "");
        boolean written = false;
        try {
            MessageDigest digest = Sha256.start();
            try (OutputStream out =
                    new BufferedOutputStream(new DigestOutputStream(Files.newOutputStream(file), digest), 1 << 16)) {
                writer.writeTo(out);
            }
            written = true;
            return new BlobDraft(new Blob(kind, Sha256.finish(digest)), Files.size(file), file);
        } finally {
            if (!written) {
                Files.deleteIfExists(file);
            }
        }
    }

    @Override
    public void close() throws IOException {
        Files.deleteIfExists(file);
    }
}
