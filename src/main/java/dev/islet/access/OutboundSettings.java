package dev.islet.access;

import dev.islet.net.Credential;
import dev.islet.net.CredentialHelper;
import dev.islet.net.CredentialStore;
import dev.islet.net.SshKey;
import dev.islet.net.UrlPattern;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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

    /** A token, a file or helper that gives one, or an SSH key, for the URLs that match a pattern. */
    public record Secret(
            @DefaultValue("") String url,
            @DefaultValue(Credential.DEFAULT_USERNAME) String username,
            @Nullable String token,
            @Nullable Path tokenFile,
            @Nullable String helper,
            @Nullable Path sshKey,
            @Nullable String passphrase,
            @Nullable Path knownHosts) {
        @Override
        public String toString() {
            return "Secret[" + url + "]";
        }
    }

    CredentialStore toCredentials() {
        List<CredentialStore.Rule<CredentialStore.Login>> tokens = new ArrayList<>();
        List<CredentialStore.Rule<SshKey>> keys = new ArrayList<>();
        for (Secret secret : credentials) {
            UrlPattern urls = Misconfiguration.patterns(List.of(secret.url()), "islet.credentials")
                    .get(0);
            String entry = "The entry for " + urls + " in islet.credentials";
            if (urls.authority().replaceAll("[*:]", "").isEmpty()) {
                throw new Misconfiguration(entry + " would send its secret to any host.", "Name the host.");
            }
            List<CredentialStore.Login> logins = loginsOf(secret, entry);
            if (logins.size() == 1 && secret.sshKey() == null) {
                tokens.add(new CredentialStore.Rule<>(urls, logins.get(0)));
            } else if (logins.isEmpty() && secret.sshKey() != null && secret.knownHosts() != null) {
                requireReadable(secret.sshKey(), entry);
                requireReadable(secret.knownHosts(), entry);
                keys.add(new CredentialStore.Rule<>(
                        urls, new SshKey(secret.sshKey(), secret.passphrase(), secret.knownHosts())));
            } else {
                throw new Misconfiguration(
                        entry + " is incomplete.",
                        "Give it one of token, token-file and helper, or else ssh-key and known-hosts.");
            }
        }
        return new CredentialStore(tokens, keys);
    }

    private static List<CredentialStore.Login> loginsOf(Secret secret, String entry) {
        List<CredentialStore.Login> logins = new ArrayList<>();
        if (secret.token() != null && !secret.token().isBlank()) {
            logins.add(new Credential(secret.username(), secret.token().strip()));
        }
        if (secret.tokenFile() != null) {
            requireReadable(secret.tokenFile(), entry);
            logins.add(CredentialStore.Login.inFile(secret.username(), secret.tokenFile()));
        }
        if (secret.helper() != null && !secret.helper().isBlank()) {
            logins.add(new CredentialStore.Helped(
                    new CredentialHelper(secret.helper().strip(), Map.of())));
        }
        return logins;
    }

    private static void requireReadable(Path file, String entry) {
        if (!Files.isReadable(file)) {
            throw new Misconfiguration(
                    entry + " names " + file + ", which can't be read.", "Check the path and its owner.");
        }
    }
}
