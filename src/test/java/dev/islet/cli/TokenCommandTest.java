package dev.islet.cli;

import static dev.islet.cli.CommandRun.islet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.access.BearerToken;
import dev.islet.testing.RunningIslet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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

    @Test
    void itsOutputIsAppendedToTheSettingsAgainAndAgain(@TempDir Path dir) throws IOException {
        StringBuilder settings =
                new StringBuilder("islet:\n  outbound:\n    repositories: [\"https://git.example.com/**\"]\n");
        List<String> secrets = new ArrayList<>();
        for (int i = 0; i < 2; i++) {
            CommandRun run = islet(dir, "token", "ci", "--repository", "https://git.example.com/acme/*")
                    .succeeded();
            settings.append(run.out());
            secrets.add(run.err().strip().replaceFirst(".* ", ""));
        }

        try (RunningIslet service = RunningIslet.start(
                "--spring.config.additional-location=" + Files.writeString(dir.resolve("islet.yaml"), settings))) {
            assertThat(secrets)
                    .extracting(secret -> service.get("/v1/jobs", "Authorization", "Bearer " + secret)
                            .status())
                    .containsExactly(200, 200);
            assertThat(service.get("/v1/jobs").status()).isEqualTo(401);
        }
    }
}
