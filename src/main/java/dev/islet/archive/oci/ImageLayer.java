package dev.islet.archive.oci;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.tgz.TgzWriter;
import dev.islet.document.ContentCache;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.source.RepoPaths;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * One layer of an image.
 *
 * @param diffId the digest of its tar before compression
 */
public record ImageLayer(ImageBlob blob, String diffId, Holds holds) {
    /** Where an artifact lies in its image. */
    public static final String APP_FOLDER = "app";
    /** The id of the user and group that the official Node and Bun images have for applications. */
    public static final int USER = 1000;

    /** In the order of the layers: from the stable to the changing. */
    public enum Holds {
        BASE,
        DEPENDENCIES,
        WORKSPACE,
        APP;

        public String id() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Writes an artifact's files as a gzipped layer. Their folders are named too, or they would be root's, and a server couldn't write its cache. */
    public static void write(List<ArtifactFile> files, OutputStream out) throws IOException {
        SortedMap<String, ArtifactFile> entries = new TreeMap<>();

        for (ArtifactFile file : files) {
            String path = RepoPaths.child(APP_FOLDER, file.path());
            if (RepoPaths.name(path).startsWith(".wh.")) {
                throw new IsletException(
                                CoreCode.UNSAFE_PATH,
                                "In an image, the name of " + file.path() + " would mean a deleted file.")
                        .withHint("Rename it, or leave it out.");
            }
            entries.put(path, file.at(path));
            for (String folder = RepoPaths.parent(path);
                    !folder.isEmpty() && !entries.containsKey(folder);
                    folder = RepoPaths.parent(folder)) {
                entries.put(folder, ArtifactFile.folder(folder));
            }
        }
        TgzWriter.write(List.copyOf(entries.values()), USER, out, ContentCache.NONE);
    }
}
