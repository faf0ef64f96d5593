package dev.islet.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.net.Credential;
import dev.islet.testing.Gitea;
import dev.islet.testing.ImageRegistry;
import dev.islet.testing.Programs;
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
                    "--verify=false",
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

    @Test
    void giteasRegistryTakesAnIndexOfBothCpusThatCraneReads() throws IOException {
        SmallMonorepo repo = SmallMonorepo.at(dir.resolve("shop"));
        try (ImageRegistry bases = new ImageRegistry();
                Gitea gitea = new Gitea()) {
            bases.pushBase("public/node:amd64", "amd64", "oci", "usr/bin/node");
            bases.pushBase("public/node:arm64", "arm64", "oci", "usr/bin/node");
            String image = gitea.address + "/" + Gitea.USER + "/api";
            String logins = "{\"auths\": {\"%s\": {\"username\": \"%s\", \"password\": \"%s\"}}}"
                    .formatted(gitea.address, Gitea.USER, Gitea.PASSWORD);
            Map<String, String> environment = new HashMap<>(System.getenv());
            environment.put("DOCKER_AUTH_CONFIG", logins);

            CommandRun pushed = run(
                    repo.git().dir(),
                    environment,
                    List.of(
                            "--start-command=node .",
                            "--verify=false",
                            "--multi-arch",
                            "--push-to=" + image + ":1",
                            "--tags=latest",
                            "--base-image=" + bases.pushIndex("public/node", "amd64", "arm64")),
                    "isolate",
                    "apps/api");

            Files.writeString(dir.resolve("config.json"), logins);
            List<String> read = Programs.run(
                            dir,
                            Programs.WITH_CONDA,
                            "export DOCKER_CONFIG=.; set -e; crane digest " + image + "; crane validate --remote "
                                    + image + ":1 >/dev/null;"
                                    + " for cpu in amd64 arm64; do crane config --platform linux/$cpu " + image
                                    + " | jq -r .architecture; done")
                    .lines()
                    .toList();
            assertThat(read).endsWith("amd64", "arm64");
            assertThat(pushed.err()).contains(read.get(0), "linux/amd64,linux/arm64", image + ":latest");
        }
    }

    private static CommandRun run(Path folder, Map<String, String> environment, List<String> flags, String... words) {
        return CommandRun.islet(
                folder,
                environment,
                Stream.concat(Stream.of(words), flags.stream()).toArray(String[]::new));
    }
}
