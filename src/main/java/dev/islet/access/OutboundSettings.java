package dev.islet.access;

import dev.islet.net.Credential;
import dev.islet.net.CredentialStore;
import dev.islet.net.SshKey;
import dev.islet.net.UrlPattern;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/** Where the service may connect, and with what. */
@ConfigurationProperties("islet")
public record OutboundSettings(
        Path dataDir,
        @DefaultValue AllowLists outbound,
        @DefaultValue List<Secret> credentials,
        @DefaultValue FetchLimits limits) {

    public record AllowLists(
            @DefaultValue List<String> repositories,
            @DefaultValue List<String> callbacks,
            @DefaultValue List<String> registries,
            @DefaultValue List<String> images) {}

    public record FetchLimits(
            @DefaultValue("2GB") DataSize fetchSize,
            @DefaultValue("10m") Duration fetchTime) {}

    /** Either a token or an SSH key, for the URLs that match a pattern. */
    public record Secret(
            @DefaultValue("") String url,
            @DefaultValue(Credential.DEFAULT_USERNAME) String username,
            @Nullable String token,
            @Nullable Path sshKey,
            @Nullable String passphrase,
            @Nullable Path knownHosts) {
        @Override
        public String toString() {
            return "Secret[" + url + "]";
        }
    }

    CredentialStore toCredentials() {
        List<CredentialStore.Rule<Credential>> tokens = new ArrayList<>();
        List<CredentialStore.Rule<SshKey>> keys = new ArrayList<>();
        for (Secret secret : credentials) {
            UrlPattern urls = Misconfiguration.patterns(List.of(secret.url()), "islet.credentials")
                    .get(0);
            String entry = "The entry for " + urls + " in islet.credentials";
            if (urls.authority().replaceAll("[*:]", "").isEmpty()) {
                throw new Misconfiguration(entry + " would send its secret to any host.", "Name the host.");
            }
            if (secret.token() != null && !secret.token().isBlank() && secret.sshKey() == null) {
                tokens.add(new CredentialStore.Rule<>(
                        urls, new Credential(secret.username(), secret.token().strip())));
            } else if (secret.token() == null && secret.sshKey() != null && secret.knownHosts() != null) {
                for (Path file : List.of(secret.sshKey(), secret.knownHosts())) {
                    if (!Files.isReadable(file)) {
                        throw new Misconfiguration(
                                entry + " names " + file + ", which can't be read.", "Check the path and its owner.");
                    }
                }
                keys.add(new CredentialStore.Rule<>(
                        urls, new SshKey(secret.sshKey(), secret.passphrase(), secret.knownHosts())));
            } else {
                throw new Misconfiguration(
                        entry + " is incomplete.", "Give it either a token, or ssh-key and known-hosts.");
            }
        }
        return new CredentialStore(tokens, keys);
    }
}
