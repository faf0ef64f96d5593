package dev.islet.archive.oci;

import dev.islet.archive.ArchiveWriter;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.deflate.FileGroup;
import dev.islet.archive.tgz.TarEntries;
import dev.islet.document.ContentCache;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** Writes the files of an {@link OciImage#layout} as a plain tar: its blobs are compressed already. */
public final class OciWriter implements ArchiveWriter {
    @Override
    public String mediaType() {
        return "application/x-tar";
    }

    @Override
    public String fileName(String stem) {
        return stem + ".oci.tar";
    }

    @Override
    public void write(List<ArtifactFile> sorted, OutputStream out, ContentCache cache) throws IOException {
        for (FileGroup group : FileGroup.split(sorted)) {
            TarEntries.write(group, 0, out);
        }
        TarEntries.end(out);
    }
}
