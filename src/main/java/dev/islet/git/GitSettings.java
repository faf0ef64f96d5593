package dev.islet.git;

import dev.islet.net.Credential;
import dev.islet.net.CredentialStore;
import dev.islet.net.NetCode;
import dev.islet.net.OutboundPolicy;
import dev.islet.problem.IsletException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;

/**
 * @param folder holds the mirrors, and nothing else
 * @param fetchSize the most bytes of one fetch
 * @param linking whether the first repository may lead to the second, by a submodule, a redirect or its LFS address
 */
public record GitSettings(
        Path folder,
        long fetchSize,
        Duration fetchTime,
        OutboundPolicy policy,
        CredentialStore credentials,
        BiPredicate<RepoUrl, RepoUrl> linking) {

    /** Refuses a repository that another one points to, unless the policy and the other's readers may go there. */
    public void requireLink(RepoUrl from, RepoUrl to) {
        if (from.key().equals(to.key())) {
            return;
        }
        if (to.isLocal() && !from.isLocal()) {
            throw new IsletException(NetCode.URL_NOT_ALLOWED, from + " points to a path on this server's own disk.")
                    .withHint("Point it to a URL.");
        }
        policy.require(to.place());
        if (!linking.test(from, to)) {
            throw new IsletException(
                            NetCode.URL_NOT_ALLOWED,
                            from + " points to " + to + ", which not everyone who may read the first may read.")
                    .withHint("Ask the operator to add it to those tokens, or to islet.access.linkable.");
        }
    }

    /** Typed credentials win, but a bare user name, as some hosts put into their clone URLs, yields to the operator's. */
    public Map<String, String> authorization(RepoUrl url) {
        Optional<Credential> typed = Optional.ofNullable(url.credential());
        return typed.filter(credential -> !credential.token().isEmpty())
                .or(() -> credentials.tokenFor(url.place()))
                .or(() -> typed)
                .map(credential -> Map.of("Authorization", credential.basic()))
                .orElse(Map.of());
    }
}
