package dev.islet.job.result;

import dev.islet.app.AppStart;
import dev.islet.archive.Format;
import dev.islet.archive.oci.ImageFacts;
import dev.islet.store.Blob;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A job's archive.
 *
 * @param digest {@code sha256:} and the archive's hash
 * @param packageDir the target's folder in the repository
 * @param inventory the hash of its stored inventory
 * @param start null for a job of a release that didn't record it
 * @param image null unless it is one
 */
public record StoredArtifact(
        String digest,
        long size,
        Format format,
        String packageName,
        String packageDir,
        String inventory,
        @Nullable AppStart start,
        @Nullable ImageFacts image) {
    static final String ALGORITHM = "sha256:";

    private static final Pattern TYPED_DIGEST = Pattern.compile("\"?(?:sha256:)?([0-9a-f]{64})\"?");

    /** Takes a digest, a bare hash or an ETag, in either case. */
    public static Optional<String> parseDigest(String typed) {
        Matcher matcher = TYPED_DIGEST.matcher(typed.strip().toLowerCase(Locale.ROOT));
        return matcher.matches() ? Optional.of(ALGORITHM + matcher.group(1)) : Optional.empty();
    }

    public StoredArtifact with(ImageFacts other) {
        return new StoredArtifact(digest, size, format, packageName, packageDir, inventory, start, other);
    }

    public String sha256() {
        return digest.substring(ALGORITHM.length());
    }

    /** A name to save it under, safe in a header and in a shell. */
    public String fileName() {
        String name = packageName.replaceAll("[^A-Za-z0-9_.]+", "-").replaceAll("^[-.]+|-$", "");
        String stem = name.isEmpty() ? "artifact" : name.substring(0, Math.min(name.length(), 100));
        return format.fileName(stem + "-" + sha256().substring(0, 12));
    }

    public Blob archiveBlob() {
        return new Blob(Blob.Kind.ARTIFACTS, sha256());
    }

    public Blob inventoryBlob() {
        return new Blob(Blob.Kind.INVENTORIES, inventory);
    }
}
