package dev.islet.job;

import dev.islet.action.BuildGrant;
import dev.islet.git.RepoUrl;
import dev.islet.net.UrlPattern;
import java.util.List;
import java.util.Map;

/** What the operator grants the builds of chosen repositories. */
public record BuildGrants(List<Map.Entry<List<UrlPattern>, BuildGrant>> byPatterns) {
    /** All that match count. Of two values for one name, the first does. */
    public BuildGrant of(RepoUrl repository) {
        return byPatterns.stream()
                .filter(entry -> entry.getKey().stream().anyMatch(pattern -> pattern.matches(repository.place())))
                .map(Map.Entry::getValue)
                .reduce(BuildGrant.NONE, BuildGrant::and);
    }
}
