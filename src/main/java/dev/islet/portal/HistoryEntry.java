package dev.islet.portal;

import dev.islet.job.Job;
import dev.islet.report.ArtifactDiff;
import java.util.Optional;

/**
 * One artifact in a target's history.
 *
 * @param job the first that made it
 * @param changes since the one before it that has the same options
 */
public record HistoryEntry(Job job, boolean isKept, Optional<Changes> changes) {
    public record Changes(Job base, ArtifactDiff diff) {}
}
