package dev.islet.archive;

import dev.islet.archive.tgz.TarEntries;
import dev.islet.archive.tgz.TgzWriter;
import dev.islet.archive.zip.ZipWriter;
import dev.islet.document.ContentCache;
import dev.islet.source.Sha256;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.List;

/**
 * Writes an artifact's files as one archive. The bytes depend on the files alone: not on their order, the clock, the
 * time zone, the number of threads or what the cache holds.
 */
public final class Archives {
    /** The time that npm gives packed files: after 1980, which zip and some platforms require. */
    public static final Instant FILE_TIME = Instant.parse("1985-10-26T08:15:00Z");

    private Archives() {}

    /** Streams the archive, and leaves {@code out} flushed and open. Pieces that the cache holds aren't compressed again. */
    public static void write(List<ArtifactFile> files, Format format, OutputStream out, ContentCache cache)
            throws IOException {
        OutputStream buffered = new BufferedOutputStream(out, 64 << 10);
        List<ArtifactFile> sorted = FileListing.sorted(files);
        switch (format) {
            case TGZ -> TgzWriter.write(sorted, 0, buffered, cache);
            case ZIP -> ZipWriter.write(sorted, buffered, cache);
            case OCI -> TarEntries.writeWhole(sorted, buffered);
        }
        buffered.flush();
    }

    /** Equal only where this build of Islet writes equal archives. Reads no file whose content has an id. */
    public static String inputsHash(List<ArtifactFile> files, Format format) {
        return Sha256.of(Release.build() + " " + format + " " + FileListing.hash(FileListing.sorted(files)));
    }
}
