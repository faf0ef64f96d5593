package dev.islet.access;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Who may use a shared server. A misspelt name here stops the start, since ignoring it could widen access.
 *
 * @param token more of them, each under a key of its own, so that they can be appended to a file
 * @param linkable repositories that any other may have as a submodule, whoever may read that one
 */
@ConfigurationProperties(prefix = "islet.access", ignoreUnknownFields = false)
public record AccessSettings(
        @DefaultValue List<TokenEntry> tokens,
        @DefaultValue Map<String, TokenEntry> token,
        @DefaultValue List<Issuer> oidc,
        @DefaultValue List<String> linkable,
        @DefaultValue("10m") Duration signedUrlTime) {

    public record TokenEntry(
            @DefaultValue("") String name,
            @DefaultValue("") String hash,
            @DefaultValue("read") Permission permission,
            @DefaultValue List<String> repositories) {}

    /** @param jwksUrl where its keys are, if not where its discovery document says */
    public record Issuer(
            @DefaultValue("") String issuer,
            @DefaultValue("") String audience,
            @Nullable String jwksUrl,
            @DefaultValue List<Rule> rules) {}

    /**
     * @param claims wildcard patterns that the token's claims must all match
     * @param repositories patterns, in which {@code {claim}} stands for that claim's value
     */
    public record Rule(
            @DefaultValue Map<String, String> claims,
            @DefaultValue("read") Permission permission,
            @DefaultValue List<String> repositories) {}
}
