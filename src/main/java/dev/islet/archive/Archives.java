package dev.islet.archive;

import dev.islet.archive.oci.OciWriter;
import dev.islet.archive.tgz.TgzWriter;
import dev.islet.archive.zip.ZipWriter;
import dev.islet.document.ContentCache;
import dev.islet.source.Sha256;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/**
 * Writes an artifact's files as one archive. The bytes depend on the files alone: not on their order, the clock, the
 * time zone, the number of threads or what the cache holds.
 */
public final class Archives {
    private Archives() {}

    public static ArchiveWriter writerOf(Format format) {
        return switch (format) {
            case TGZ -> new TgzWriter(0);
            case ZIP -> new ZipWriter();
            case OCI -> new OciWriter();
        };
    }

    /** Streams the archive, and leaves {@code out} flushed and open. */
    public static void write(List<ArtifactFile> files, Format format, OutputStream out) throws IOException {
        write(files, format, out, ContentCache.NONE);
    }

    /** The same bytes, compressing again only the pieces that differ from the last archive written with this cache. */
    public static void write(List<ArtifactFile> files, Format format, OutputStream out, ContentCache cache)
            throws IOException {
        OutputStream buffered = new BufferedOutputStream(out, 64 << 10);
        writerOf(format).write(FileListing.sorted(files), buffered, cache);
        buffered.flush();
    }

    /** Equal only where this build of Islet writes equal archives. Reads no file whose content has an id. */
    public static String inputsHash(List<ArtifactFile> files, Format format) {
        return Sha256.of(Release.build() + " " + format + " " + FileListing.hash(FileListing.sorted(files)));
    }
}
