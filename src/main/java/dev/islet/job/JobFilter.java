package dev.islet.job;

import dev.islet.git.RepoUrl;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Which jobs to list, newest first.
 *
 * @param repository a part of its address, in any case
 * @param commit an id, or its first digits
 * @param digest of the archive or the image, or its first digits
 * @param cursor the {@link JobPage#nextCursor} of the page before
 */
public record JobFilter(
        @Nullable RepoUrl repoUrl,
        @Nullable String repository,
        @Nullable String ref,
        @Nullable String commit,
        @Nullable String digest,
        @Nullable String target,
        @Nullable JobStatus status,
        @Nullable String cursor,
        int limit) {
    private static final int LARGEST_PAGE = 500;

    public JobFilter {
        commit = digits("commit", commit);
        digest = digits("digest", digest == null ? null : digest.replaceFirst("(?i)^(.*@)?sha256:", ""));
        if (limit < 1 || limit > LARGEST_PAGE) {
            throw RequestFields.invalid("limit", "is out of range", "Give a number from 1 to " + LARGEST_PAGE + ".");
        }
        if (cursor != null && !JobIds.isValid(cursor)) {
            throw RequestFields.invalid(
                    "cursor", "is not one that Islet gave", "Pass the nextCursor of the page before.");
        }
    }

    /** The newest jobs of a package, or of any if it is null. */
    public static JobFilter newest(
            @Nullable RepoUrl repoUrl, @Nullable String target, @Nullable JobStatus status, int limit) {
        return new JobFilter(repoUrl, null, null, null, null, target, status, null, limit);
    }

    private static @Nullable String digits(String name, @Nullable String typed) {
        if (typed != null && !typed.matches("\\p{XDigit}{4,64}")) {
            throw RequestFields.invalid(name, "is no hash", "Give at least its first four digits.");
        }
        return typed == null ? null : typed.toLowerCase(Locale.ROOT);
    }
}
