package dev.islet.job;

import dev.islet.git.RepoUrl;
import org.jspecify.annotations.Nullable;

/**
 * Which jobs to list, newest first.
 *
 * @param cursor the {@link JobPage#nextCursor} of the page before
 */
public record JobFilter(
        @Nullable RepoUrl repoUrl,
        @Nullable String ref,
        @Nullable String target,
        @Nullable JobStatus status,
        @Nullable String cursor,
        int limit) {
    private static final int LARGEST_PAGE = 500;

    public JobFilter {
        if (limit < 1 || limit > LARGEST_PAGE) {
            throw RequestFields.invalid("limit", "is out of range", "Give a number from 1 to " + LARGEST_PAGE + ".");
        }
        if (cursor != null && !JobIds.isValid(cursor)) {
            throw RequestFields.invalid(
                    "cursor", "is not one that Islet gave", "Pass the nextCursor of the page before.");
        }
    }
}
