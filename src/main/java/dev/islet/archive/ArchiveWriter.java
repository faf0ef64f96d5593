package dev.islet.archive;

import dev.islet.document.ContentCache;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.List;

/** All that is known of one {@link Format}. */
public interface ArchiveWriter {
    /** The time that npm gives packed files: after 1980, which zip and some platforms require. */
    Instant FILE_TIME = Instant.parse("1985-10-26T08:15:00Z");

    String mediaType();

    /** The name to save an archive under, given the part before its extension. */
    String fileName(String stem);

    /** Leaves {@code out} open. The files are sorted by path, and none is in another's way. */
    void write(List<ArtifactFile> sorted, OutputStream out, ContentCache cache) throws IOException;
}
