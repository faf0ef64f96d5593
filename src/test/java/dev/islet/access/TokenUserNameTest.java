package dev.islet.access;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.git.RepoUrl;
import dev.islet.net.Credential;
import dev.islet.net.CredentialStore;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;

/** From the operator's settings to the login for a URL. No host is asked. */
class TokenUserNameTest {
    @ParameterizedTest
    @CsvSource({
        "bitbucket.org, ATCT-of-a-repository, , x-token-auth",
        "Bitbucket.org:443, of-an-oauth-client, , x-token-auth",
        "bitbucket.org, ATAT-of-a-user, , x-bitbucket-api-token-auth",
        "bitbucket.org, ATAT-of-a-user, zoe, zoe",
        "bitbucket.org.example.com, ATAT-of-a-user, , x-access-token",
        "git.example.com, of-another-host, , x-access-token"
    })
    void aTokenGetsTheUserNameThatItsHostDocuments(String host, String token, String given, String expected) {
        Map<String, String> entry = new HashMap<>(Map.of("entry.url", "https://" + host + "/**", "entry.token", token));
        if (given != null) {
            entry.put("entry.username", given);
        }
        OutboundSettings.Secret secret = new Binder(new MapConfigurationPropertySource(entry))
                .bind("entry", OutboundSettings.Secret.class)
                .get();
        CredentialStore store = new OutboundSettings(null, null, List.of(secret), null).toCredentials();

        Credential login = store.tokenFor(
                        RepoUrl.parse("https://" + host + "/acme/shop.git").place())
                .orElseThrow();

        assertThat(login.username()).isEqualTo(expected);
        assertThat(login.token()).isEqualTo(token);
        assertThat(store.secretMask().apply(String.join(" ", login.secrets()))).doesNotContain(login.secrets());
    }
}
