package dev.islet.access;

import dev.islet.git.RepoUrl;
import dev.islet.net.UrlPattern;
import dev.islet.problem.IsletException;
import java.util.List;

/** Whoever made a request. A controller gets one by declaring it as a parameter. */
public record Caller(String name, List<RepositoryGrant> grants) {
    /** The user of local mode, and Islet itself: may do anything. */
    public static final Caller LOCAL =
            new Caller("local", List.of(new RepositoryGrant(Permission.ADMIN, List.of(UrlPattern.ALL))));

    public boolean may(Permission permission, RepoUrl url) {
        return grants.stream().anyMatch(grant -> grant.permission().includes(permission) && grant.covers(url));
    }

    /** @param repository a stored URL or {@link RepoUrl#key()} */
    public boolean may(Permission permission, String repository) {
        return may(permission, RepoUrl.parse(repository));
    }

    /** Whether there is any repository for which the caller has the permission. */
    public boolean mayEver(Permission permission) {
        return grants.stream().anyMatch(grant -> grant.permission().includes(permission));
    }

    public void require(Permission permission, RepoUrl url) {
        if (!may(permission, url)) {
            throw new IsletException(
                            AccessCode.FORBIDDEN,
                            name + " lacks the " + permission.id() + " permission for " + url + ".")
                    .withHint("Use a token that has it, or ask the operator for one.");
        }
    }

    /** If so, a list needs no filter. */
    public boolean seesEverything() {
        return grants.stream().anyMatch(grant -> grant.repositories().contains(UrlPattern.ALL));
    }
}
