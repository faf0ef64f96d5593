package dev.islet.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.List;

/** A user name with a token or password, for HTTP. */
public record Credential(String username, String token) implements CredentialStore.Login {
    /** What an operator's token has if no user name is given. GitHub documents it, and most hosts take any. */
    public static final String DEFAULT_USERNAME = "x-access-token";

    @Override
    public Credential at(NormalizedUrl place) {
        return this;
    }

    /** Bitbucket Cloud has a user name for each kind of token. A user's API token starts with ATAT. */
    Credential forBitbucketCloud() {
        return username.equals(DEFAULT_USERNAME)
                ? new Credential(token.startsWith("ATAT") ? "x-bitbucket-api-token-auth" : "x-token-auth", token)
                : this;
    }

    /** The {@code Authorization} value that git hosts take. */
    public String basic() {
        return "Basic " + encoded();
    }

    /** The {@code Authorization} value that npm registries take. */
    public String bearer() {
        return "Bearer " + token;
    }

    /** Every form in which the secret could turn up in a server's answer. */
    public List<String> secrets() {
        return List.of(token.isEmpty() ? username : token, encoded());
    }

    private String encoded() {
        return Base64.getEncoder().encodeToString((username + ":" + token).getBytes(UTF_8));
    }

    @Override
    public String toString() {
        return "Credential[hidden]";
    }
}
