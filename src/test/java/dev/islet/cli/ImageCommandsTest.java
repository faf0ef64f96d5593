package dev.islet.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.net.Credential;
import dev.islet.testing.ImageRegistry;
import dev.islet.testing.RunningIslet;
import dev.islet.testing.SmallMonorepo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("full")
class ImageCommandsTest {
    @TempDir
    Path dir;

    @Test
    void isolateAndSubmitMakeTheSameImageAndKeepItWhenAPushIsRefused() throws IOException {
        SmallMonorepo repo = SmallMonorepo.at(dir.resolve("shop"));
        try (ImageRegistry registry = new ImageRegistry()) {
            String tag = registry.address() + "/shop/api:1";
            String login = new Credential(ImageRegistry.USER, ImageRegistry.PASSWORD)
                    .basic()
                    .substring("Basic ".length());
            Files.writeString(
                    dir.resolve("config.json"),
                    "{\"auths\": {\"" + registry.address() + "\": {\"auth\": \"" + login + "\"}}}");
            Map<String, String> environment = new HashMap<>(System.getenv());
            environment.putAll(Map.of(
                    "DOCKER_CONFIG",
                    dir.toString(),
                    "ISLET_SERVER",
                    RunningIslet.shared().url()));
            List<String> flags = List.of(
                    "--start-command=node .",
                    "--push-to=" + tag,
                    "--base-image=" + registry.pushBase("public/node:1", "amd64", "oci", "usr/bin/node"));

            CommandRun local = run(repo.git().dir(), environment, flags, "isolate", "apps/api");
            CommandRun submitted = run(dir, environment, flags, "submit", repo.url(), "apps/api", "-o", "image.tar");

            assertThat(local.err()).contains(registry.digestOf(tag), "pushed as " + tag);
            assertThat(submitted.err()).contains("push-refused", "Islet sent no login");
            assertThat(dir.resolve("image.tar"))
                    .hasSameBinaryContentAs(repo.git().dir().resolve("apps/api/isolate/artifact.oci.tar"));
        }
    }

    private static CommandRun run(Path folder, Map<String, String> environment, List<String> flags, String... words) {
        return CommandRun.islet(
                folder,
                environment,
                Stream.concat(Stream.of(words), flags.stream()).toArray(String[]::new));
    }
}
