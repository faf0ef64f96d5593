package dev.islet.access;

import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import dev.islet.git.RepoUrl;
import dev.islet.net.UrlPattern;
import dev.islet.net.WildcardPattern;
import dev.islet.problem.IsletException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.security.oauth2.jose.jws.SignatureAlgorithm;
import org.springframework.security.oauth2.jwt.BadJwtException;
import org.springframework.security.oauth2.jwt.JwtAudienceValidator;
import org.springframework.security.oauth2.jwt.JwtClaimNames;
import org.springframework.security.oauth2.jwt.JwtClaimValidator;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtIssuerValidator;
import org.springframework.security.oauth2.jwt.JwtTypeValidator;
import org.springframework.security.oauth2.jwt.JwtValidators;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.oauth2.jwt.SupplierJwtDecoder;

/** An OIDC issuer: checks its tokens, and turns their claims into grants by the operator's rules. */
final class TrustedIssuer {
    private static final Logger LOG = LoggerFactory.getLogger(TrustedIssuer.class);
    private static final String SETTING = "islet.access.oidc";

    private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}]+)}");
    /** A claim that goes into a pattern must not bring wildcards or a host of its own. */
    private static final Pattern PLAIN = Pattern.compile("\\w[\\w.-]*(/[\\w.-]+)*+");

    private final AccessSettings.Issuer settings;
    private final JwtDecoder decoder;

    TrustedIssuer(AccessSettings.Issuer settings) {
        this.settings = settings;
        if (!settings.issuer().matches("https?://.+")
                || settings.audience().isBlank()
                || settings.rules().isEmpty()) {
            throw new Misconfiguration(
                    "An entry of " + SETTING + " is incomplete.", "Give it an issuer's URL, an audience and rules.");
        }
        for (AccessSettings.Rule rule : settings.rules()) {
            if (rule.claims().isEmpty()) {
                throw new Misconfiguration(
                        "A rule for " + settings.issuer()
                                + " has no claims, so anyone with an account there would pass it.",
                        "Add a claim that only your own callers have, such as repository_owner.");
            }
            if (widest(rule).stream().anyMatch(pattern -> pattern.authority().contains("**"))) {
                throw new Misconfiguration(
                        "A rule for " + settings.issuer() + " takes a host from a claim.",
                        "Use claims in the path only.");
            }
        }
        // Lazy, so that the server starts while the issuer is down.
        this.decoder = new SupplierJwtDecoder(this::connect);
    }

    private JwtDecoder connect() {
        try {
            String keys = settings.jwksUrl() != null
                    ? settings.jwksUrl()
                    : IssuerDocuments.settingsOf(url()).path("jwks_uri").asString();
            NimbusJwtDecoder nimbus = NimbusJwtDecoder.withJwkSource(IssuerDocuments.keysAt(keys))
                    .jwsAlgorithms(algorithms -> algorithms.addAll(List.of(SignatureAlgorithm.values())))
                    .build();
            // RFC 9068 gives access tokens a type of their own. Other types, such as a logout token's, stay refused.
            JwtTypeValidator types = new JwtTypeValidator("JWT", "application/jwt", "at+jwt", "application/at+jwt");
            types.setAllowEmpty(true);
            nimbus.setJwtValidator(JwtValidators.createDefaultWithValidators(List.of(
                    types,
                    new JwtIssuerValidator(url()),
                    new JwtAudienceValidator(settings.audience()),
                    new JwtClaimValidator<Instant>(JwtClaimNames.EXP, Objects::nonNull))));
            return nimbus;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String url() {
        return settings.issuer();
    }

    /** The claims of a token that is genuine, current and meant for this server. */
    Optional<Map<String, Object>> verify(String jwt) {
        try {
            return Optional.of(decoder.decode(jwt).getClaims());
        } catch (BadJwtException e) {
            LOG.info("Refused a token from {}: {}", url(), e.getMessage());
            return Optional.empty();
        } catch (RuntimeException e) {
            // Tokens with unknown keys make Islet look for new ones, but not at any rate.
            if (e.getCause() instanceof RateLimitReachedException) {
                return Optional.empty();
            }
            throw new IsletException(AccessCode.ISSUER_UNAVAILABLE, "The keys of " + url() + " can't be fetched.", e)
                    .withHint("Try again. If it persists, the operator should check " + SETTING + ".");
        }
    }

    List<RepositoryGrant> grants(Map<String, Object> claims) {
        return settings.rules().stream()
                .filter(rule -> rule.claims().entrySet().stream()
                        .allMatch(wanted -> matches(wanted.getValue(), claims.get(wanted.getKey()))))
                .map(rule -> new RepositoryGrant(
                        rule.permission(),
                        rule.repositories().stream()
                                .flatMap(pattern -> filledIn(pattern, claims).stream())
                                .toList()))
                .toList();
    }

    /** Whether everyone whom a rule lets read the first repository is sure to be let read the second. */
    boolean readersMayRead(RepoUrl first, RepoUrl second) {
        return settings.rules().stream()
                .filter(rule -> new RepositoryGrant(rule.permission(), widest(rule)).covers(first))
                .allMatch(rule -> rule.repositories().stream()
                        .flatMap(pattern -> filledIn(pattern, Map.of()).stream())
                        .anyMatch(pattern -> pattern.matches(second.place())));
    }

    private static List<UrlPattern> widest(AccessSettings.Rule rule) {
        return Misconfiguration.patterns(
                rule.repositories().stream()
                        .map(pattern -> PLACEHOLDER.matcher(pattern).replaceAll("**"))
                        .toList(),
                SETTING);
    }

    private static boolean matches(String pattern, @Nullable Object claim) {
        return claim instanceof Collection<?> values
                ? values.stream().anyMatch(value -> matches(pattern, value))
                : claim != null && WildcardPattern.matches(pattern, claim.toString());
    }

    private static Optional<UrlPattern> filledIn(String pattern, Map<String, Object> claims) {
        Matcher placeholders = PLACEHOLDER.matcher(pattern);
        boolean usable = placeholders
                .results()
                .allMatch(found -> claims.get(found.group(1)) instanceof String value
                        && PLAIN.matcher(value).matches());
        return usable
                ? Optional.of(
                        UrlPattern.parse(placeholders.replaceAll(found -> String.valueOf(claims.get(found.group(1))))))
                : Optional.empty();
    }
}
