package dev.islet.cli;

import static dev.islet.cli.CommandRun.islet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.access.BearerToken;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class TokenCommandTest {
    @Test
    void printsSettingsThatHoldTheHashButNotTheToken() {
        CommandRun run = islet(
                        Path.of("."),
                        "token",
                        "ci",
                        "--repository",
                        "https://git.example.com/acme/*",
                        "--permission",
                        "read")
                .succeeded();
        String secret = run.err().strip().replaceFirst(".* ", "");

        assertThat(run.out())
                .contains(new BearerToken(secret).hash(), "permission: read", "git.example.com/acme/*")
                .doesNotContain(secret);
        assertThat(islet(Path.of("."), "token", "ci", "--repository", "*", "--permission", "all")
                        .exitCode())
                .isEqualTo(2);
    }
}
