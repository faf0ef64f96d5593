package dev.islet.archive.oci;

import dev.islet.archive.ArtifactFile;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.source.RepoPaths;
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

    /** In the order of the layers: from the stable to the changing. */
    public enum Holds {
        BASE,
        SYSTEM,
        DEPENDENCIES,
        WORKSPACE,
        APP;

        public String id() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** An artifact's files as a layer has them. Their folders are named too, or they would be root's, and a server couldn't write its cache. */
    public static List<ArtifactFile> inAppFolder(List<ArtifactFile> files) {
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
        return List.copyOf(entries.values());
    }
}
