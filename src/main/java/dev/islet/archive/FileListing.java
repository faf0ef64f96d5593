package dev.islet.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.problem.IsletException;
import dev.islet.source.RepoPaths;
import dev.islet.source.Sha256;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;

/** The order and identity of a list of files. */
public final class FileListing {
    private FileListing() {}

    /** Sorts by path. No path may occur twice or lie below a file or link, where unpacking would lose or misplace it. */
    static List<ArtifactFile> sorted(List<ArtifactFile> files) {
        List<ArtifactFile> sorted = new ArrayList<>(files);
        sorted.sort(Comparator.comparing(ArtifactFile::path));
        // The earlier paths that the present one starts with: only they can be in its way.
        Deque<String> prefixes = new ArrayDeque<>();
        for (ArtifactFile file : sorted) {
            while (!prefixes.isEmpty() && !file.path().startsWith(prefixes.getLast())) {
                prefixes.removeLast();
            }
            if (!prefixes.isEmpty() && RepoPaths.contains(prefixes.getLast(), file.path())) {
                throw conflict(prefixes.getLast(), file.path());
            }
            prefixes.add(file.path());
        }
        return sorted;
    }

    public static String hash(List<ArtifactFile> files) {
        MessageDigest digest = Sha256.start();
        for (ArtifactFile file : files) {
            digest.update(
                    (file.path() + '\0' + file.kind() + '\0' + file.content().id() + '\0').getBytes(UTF_8));
        }
        return Sha256.finish(digest);
    }

    /** The Unix file type and permissions. */
    public static int mode(ArtifactFile file) {
        return switch (file.kind()) {
            case FILE -> 0100644;
            case EXECUTABLE -> 0100755;
            case SYMLINK -> 0120777;
            case DIRECTORY, SUBMODULE -> 040755;
        };
    }

    private static IsletException conflict(String first, String second) {
        String clash = first.equals(second)
                ? "two files at " + first
                : first + " both as a file and as the folder of " + second;
        return new IsletException(ArchiveCode.PATH_CONFLICT, "The artifact would hold " + clash + ".")
                .withHint("Rename one of them, or leave it out.");
    }
}
