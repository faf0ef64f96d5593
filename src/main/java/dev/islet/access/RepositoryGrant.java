package dev.islet.access;

import dev.islet.git.RepoUrl;
import dev.islet.net.UrlPattern;
import java.util.List;

/** A permission for the repositories that match any of the patterns. */
public record RepositoryGrant(Permission permission, List<UrlPattern> repositories) {
    boolean covers(RepoUrl url) {
        return repositories.stream().anyMatch(pattern -> pattern.matches(url.place()));
    }
}
