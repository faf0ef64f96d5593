package dev.islet.report;

import dev.islet.archive.oci.ImageFacts;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * How one artifact came to be.
 *
 * @param repoUrl as it was asked for
 * @param ref the full name that the request's ref resolved to, or the commit id
 * @param parameters the request: repoUrl, ref, target and options
 * @param service the URL of the service that made it
 * @param image null unless the artifact is one
 */
public record BuildRecord(
        String jobId,
        String repoUrl,
        String ref,
        String commit,
        ObjectNode parameters,
        String fileName,
        String sha256,
        String service,
        Instant startedAt,
        Instant finishedAt,
        @Nullable ImageFacts image) {

    /** The repository at a revision, as SPDX spells a download location. Package URLs and SLSA both use that form. */
    String sourceAt(String revision) {
        String url = repoUrl.contains("://")
                ? repoUrl
                : repoUrl.matches("[\\w.-]+@.*")
                        ? "ssh://" + repoUrl.replaceFirst("^([^@]+@(?:\\[[^]]+]|[^:]+)):/?", "$1/")
                        : "file://"
                                + PackageUrls.encodePath(
                                        repoUrl.startsWith("/") ? repoUrl : "/" + repoUrl.replace('\\', '/'));
        return "git+" + url.replace(" ", "%20") + "@" + PackageUrls.encodePath(revision);
    }
}
