package dev.islet.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CredentialStoreTest {
    private static final NormalizedUrl PLACE = NormalizedUrl.of("https", "images.example.com", "/shop");

    @TempDir
    Path dir;

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLoginIsReadAnewAtEachUseAndEveryOneIsMasked(boolean byHelper) throws IOException {
        Path token = Files.writeString(dir.resolve("token"), "first-token\r\n");
        Path helper = Files.writeString(
                dir.resolve("helper"),
                "#!/bin/sh\nset -e; t=$(cat " + token
                        + "); echo \"{\\\"Username\\\": \\\"$(cat)\\\", \\\"Secret\\\": \\\"${t%?}\\\"}\"");
        helper.toFile().setExecutable(true);
        CredentialStore.Login login = byHelper
                ? new CredentialStore.Helped(new CredentialHelper(helper.toString(), Map.of()))
                : CredentialStore.Login.inFile("images.example.com", token);
        CredentialStore store = new CredentialStore(
                List.of(new CredentialStore.Rule<>(UrlPattern.parse("https://images.example.com/**"), login)),
                List.of());
        SecretMask mask = store.secretMask();

        assertThat(store.tokenFor(PLACE)).contains(new Credential("images.example.com", "first-token"));
        Files.writeString(token, "second-token\r\n");
        assertThat(store.tokenFor(PLACE).orElseThrow().token()).isEqualTo("second-token");
        assertThat(mask.apply("first-token second-token")).isEqualTo("*** ***");
        Files.delete(token);
        assertThatThrownBy(() -> store.tokenFor(PLACE)).hasMessageContaining("login-unavailable");
    }
}
