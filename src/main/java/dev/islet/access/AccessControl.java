package dev.islet.access;

import com.nimbusds.jwt.SignedJWT;
import dev.islet.git.RepoUrl;
import java.net.InetAddress;
import java.text.ParseException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The server's mode, and the callers that it knows. */
public final class AccessControl {
    private static final Pattern HASH = Pattern.compile("sha256:[0-9a-f]{64}");

    private final boolean shared;
    private final Map<String, Caller> byHash = new HashMap<>();
    private final List<TrustedIssuer> issuers;
    private final RepositoryGrant linkable;

    /** @param address where the server listens; null for everywhere */
    AccessControl(AccessSettings settings, @Nullable InetAddress address, List<String> allowedRepositories) {
        settings.tokens().forEach(this::add);
        settings.token().values().forEach(this::add);
        issuers = settings.oidc().stream().map(TrustedIssuer::new).toList();
        linkable = new RepositoryGrant(
                Permission.READ, Misconfiguration.patterns(settings.linkable(), "islet.access.linkable"));
        boolean knowsCallers = !byHash.isEmpty() || !issuers.isEmpty();
        shared = knowsCallers || address == null || !address.isLoopbackAddress();
        if (shared && !knowsCallers) {
            throw new Misconfiguration(
                    "Islet would listen beyond this machine (server.address) without any token.",
                    "Run \"islet token\" and add what it prints to the settings, or set server.address to 127.0.0.1.");
        }
        if (shared && allowedRepositories.isEmpty()) {
            throw new Misconfiguration(
                    "Shared mode needs a list of the repositories that Islet may fetch.",
                    "Set islet.outbound.repositories, for example to https://git.example.com/acme/**.");
        }
    }

    private void add(AccessSettings.TokenEntry token) {
        String hash = token.hash().strip().toLowerCase(Locale.ROOT);
        if (token.name().isBlank() || !HASH.matcher(hash).matches()) {
            throw new Misconfiguration(
                    "The entry \"" + token.name()
                            + "\" of islet.access.tokens needs a name, and a hash of the form sha256:HEX.",
                    "Use what \"islet token\" prints. The token itself does not belong in the settings.");
        }
        RepositoryGrant grant = new RepositoryGrant(
                token.permission(), Misconfiguration.patterns(token.repositories(), "islet.access.tokens"));
        // One token may be listed several times, with other permissions for other repositories.
        byHash.merge(
                hash,
                new Caller(token.name(), List.of(grant)),
                (first, next) -> new Caller(
                        first.name(),
                        Stream.concat(first.grants().stream(), Stream.of(grant)).toList()));
    }

    public boolean isShared() {
        return shared;
    }

    /** The caller with this token from the settings, or with this JWT from a trusted issuer. */
    Optional<Caller> byToken(String token) {
        String secret = token.strip();
        // Looking a hash up can leak only the hash by its timing.
        Caller known = byHash.get(new BearerToken(secret).hash());
        if (known != null) {
            return Optional.of(known);
        }
        return claimedIssuer(secret).stream()
                .flatMap(this::issuersAt)
                .flatMap(issuer ->
                        issuer.verify(secret).flatMap(claims -> caller(issuer.grants(claims), claims)).stream())
                .findFirst();
    }

    /** The caller that the issuer's rules make of claims which have been verified already, as by a sign-in. */
    Optional<Caller> byClaims(String issuer, Map<String, Object> claims) {
        return caller(
                issuersAt(issuer)
                        .flatMap(trusted -> trusted.grants(claims).stream())
                        .toList(),
                claims);
    }

    /**
     * Whether the first repository may pull the second in. Whoever may read the first sees the result, also from a
     * cache, so all of them must be allowed to read the second.
     */
    boolean mayLink(RepoUrl from, RepoUrl to) {
        return linkable.covers(to)
                || (byHash.values().stream()
                                .allMatch(
                                        caller -> !caller.may(Permission.READ, from) || caller.may(Permission.READ, to))
                        && issuers.stream().allMatch(issuer -> issuer.readersMayRead(from, to)));
    }

    private Stream<TrustedIssuer> issuersAt(String url) {
        return issuers.stream().filter(issuer -> issuer.url().equals(url));
    }

    private static Optional<Caller> caller(List<RepositoryGrant> grants, Map<String, Object> claims) {
        Object name = claims.getOrDefault("email", claims.getOrDefault("sub", "oidc"));
        return grants.isEmpty() ? Optional.empty() : Optional.of(new Caller(String.valueOf(name), grants));
    }

    private static Optional<String> claimedIssuer(String token) {
        try {
            return Optional.ofNullable(SignedJWT.parse(token).getJWTClaimsSet().getIssuer());
        } catch (ParseException notAJwt) {
            return Optional.empty();
        }
    }
}
