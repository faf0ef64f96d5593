package dev.islet.registry.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.isolate.Option;
import dev.islet.net.Credential;
import dev.islet.net.NormalizedUrl;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImageNamesTest {
    private static final String DIGEST = "sha256:" + "a".repeat(64);

    @ParameterizedTest
    @CsvSource({
        "node:24-slim, https://usual.example.com/v2/library/node/manifests/24-slim",
        "oven/bun, https://usual.example.com/v2/oven/bun/manifests/latest",
        "Images.Example.com/team/a_b.c:V1, https://images.example.com/v2/team/a_b.c/manifests/V1",
        "images:5000/node, https://images:5000/v2/node/manifests/latest",
        "localhost:5000/node:1, http://localhost:5000/v2/node/manifests/1",
        "https://127.0.0.1/node:1, https://127.0.0.1/v2/node/manifests/1",
        "127.0.0.1.example.com/node:1, https://127.0.0.1.example.com/v2/node/manifests/1"
    })
    void readsNamesAsDockerDoes(String name, String url) {
        ImageReference image = ImageReference.parse(name, Option.BASE_IMAGE, "usual.example.com");

        assertThat(image.api("manifests/" + image.version())).hasToString(url);
    }

    @Test
    void aDigestWinsOverATag() {
        assertThat(ImageReference.parse("node:24@" + DIGEST, Option.BASE_IMAGE, "usual.example.com")
                        .version())
                .isEqualTo(DIGEST);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "api:1",
                "images.example.com/Api",
                "images.example.com/a/../b",
                "http://images.example.com/api",
                "images.example.com/api:{branch}",
                "me:hunter2@images.example.com/api"
            })
    void refusesAMalformedDestination(String name) {
        assertThatThrownBy(() -> new PushTemplate(name, List.of()).sample())
                .hasMessageContaining("invalid-option")
                .hasMessageContaining("pushTo")
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void aPlaceholderNeverLeavesItsPartOfTheName() {
        assertThat(PushTemplate.safeName("@shop/../Web:x")).isEqualTo("web-x");
        assertThatThrownBy(() -> new PushTemplate("images.example.com/web", List.of("other/web:1")).sample())
                .hasMessageContaining("option tags");
    }

    @Test
    void noTwoRefsShareATagAndPlainNamesStay() {
        List<String> refs = Stream.of(
                        "heads/main",
                        "tags/v1.0.0",
                        "heads/2.x",
                        "tags/stable",
                        "heads/a-b",
                        "tags/main",
                        "heads/v1.0.0",
                        "heads/Main",
                        "heads/a/b",
                        "heads/修正",
                        "heads/機能",
                        "pull/1/head")
                .map("refs/"::concat)
                .toList();

        assertThat(refs.stream().map(ref -> PushTemplate.nameOfRef(ref, refs::contains)))
                .startsWith("main", "v1.0.0", "2.x", "stable", "a-b")
                .doesNotHaveDuplicates()
                .allMatch(name -> name.matches(ImageReference.TAG));
    }

    @Test
    void aMirrorsPathComesAfterTheApisOwn() {
        assertThat(ImageReference.parse("node:24", Option.BASE_IMAGE, "mirror.example.com/hub/")
                        .api("tags"))
                .hasToString("https://mirror.example.com/v2/hub/library/node/tags");
    }

    @ParameterizedTest
    @CsvSource({"false, false, node:22-slim", "false, true, node:22-alpine", "true, false, oven/bun:1-slim"})
    void theDefaultBaseIsTheOfficialOne(boolean bun, boolean musl, String base) {
        assertThat(ImageSettings.withRegistry("").defaultBase(bun, 22, musl)).isEqualTo(base);
    }

    @Test
    void dockersLoginsAreFoundInItsConfigOrThroughAHelper(@TempDir Path dir) throws IOException {
        Files.writeString(dir.resolve("config.json"), """
                \uFEFF{"auths": {"https://a.example.com/v1/": {"auth": "bWU6YTpi"}}, "credsStore": "absent", "credHelpers": {"b.example.com": "test"}}""");
        Files.writeString(
                        dir.resolve("docker-credential-test"),
                        "#!/bin/sh\necho \"{\\\"Username\\\": \\\"$1\\\", \\\"Secret\\\": \\\"$(cat)\\\"}\"")
                .toFile()
                .setExecutable(true);
        DockerLogins logins = new DockerLogins(Map.of("DOCKER_CONFIG", dir.toString(), "PATH", dir + ":/usr/bin:/bin"));

        assertThat(logins.forImage(NormalizedUrl.of("https", "a.example.com", "/api")))
                .contains(new Credential("me", "a:b"));
        assertThat(logins.forImage(NormalizedUrl.of("https", "b.example.com", "/api")))
                .contains(new Credential("get", "b.example.com"));
        assertThat(logins.forImage(NormalizedUrl.of("https", "c.example.com", "/api")))
                .isEmpty();

        String hub = "https://index." + ImageReference.HUB + "/v1/";
        DockerLogins inVariable = new DockerLogins(Map.of(
                "DOCKER_CONFIG",
                dir.toString(),
                "PATH",
                dir + ":/usr/bin:/bin",
                "DOCKER_AUTH_CONFIG",
                "{\"auths\": {\"a.example.com\": {\"auth\": \"MDo=\", \"identitytoken\": \"fresh\"}}, \"credHelpers\": {\""
                        + hub + "\": \"test\"}}"));
        assertThat(inVariable.forImage(NormalizedUrl.of("https", "a.example.com", "/api")))
                .contains(new Credential("<token>", "fresh"));
        assertThat(inVariable.forImage(NormalizedUrl.of("https", ImageReference.HUB, "/api")))
                .contains(new Credential("get", hub));
    }
}
