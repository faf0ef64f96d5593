package dev.islet.job;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.access.BearerToken;
import dev.islet.source.Sha256;
import dev.islet.store.Database;
import dev.islet.testing.Backend;
import dev.islet.testing.GitRepo;
import dev.islet.testing.NodeRepo;
import dev.islet.testing.OpenApi;
import dev.islet.testing.Reply;
import dev.islet.testing.RunningIslet;
import dev.islet.testing.S3Server;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Two teams on one service, of which one has a secret for its builds. */
@Tag("full")
class SecretsTest {
    private static final String VALUE = "cms-" + UUID.randomUUID();
    private static final String SHIPPED = "action-" + UUID.randomUUID();
    private static final BearerToken SHOP = BearerToken.generate();
    private static final BearerToken RIVAL = BearerToken.generate();
    private static final String ASKS = "{\"secrets\": [\"CMS_KEY\"]}";

    @TempDir
    static Path dir;

    private static String[] backend;
    private static RunningIslet islet;

    @BeforeAll
    static void start() throws IOException {
        backend = Backend.POSTGRES_AND_S3.fresh();
        islet = serviceWith(VALUE);
    }

    @AfterAll
    static void stop() {
        islet.close();
    }

    private static RunningIslet serviceWith(String value) throws IOException {
        Path settings = Files.writeString(
                dir.resolve("islet.yaml"), """
    islet:
      outbound.repositories: ["%1$s/**"]
      access.tokens:
        - { name: shop, hash: "%2$s", permission: admin, repositories: ["%1$s/shop/*"] }
        - { name: rival, hash: "%3$s", permission: admin, repositories: ["%1$s/rival/*"] }
      build.grants:
        - repositories: ["%1$s/shop/*"]
          secrets: { CMS_KEY: "%4$s", ACTION_KEY: "%5$s" }
          allow-in-artifact: [ACTION_KEY]
    """.formatted(dir, SHOP.hash(), RIVAL.hash(), value, SHIPPED));
        return RunningIslet.start(Stream.concat(
                        Stream.of(backend),
                        Stream.of(
                                "--spring.config.additional-location=" + settings,
                                "--islet.data-dir=" + dir.resolve("data")))
                .toArray(String[]::new));
    }

    private static String repository(String name, String build) {
        GitRepo git = GitRepo.create(dir.resolve(name));
        new NodeRepo(git.dir())
                .pack(
                        "app",
                        "`scripts`: {`postinstall`: `echo install sees $CMS_KEY.`, `build`: `mkdir dist; " + build
                                + "`, `start`: `node dist/index.js`}",
                        "console.log(`start sees ${process.env.CMS_KEY}.`)")
                .lock();
        git.commit("Start");
        return git.dir().toString();
    }

    private static String request(String repository, String options) {
        return "{\"repoUrl\": \"" + repository + "\", \"target\": \"@acme/app\", \"options\": " + options + "}";
    }

    private static String[] as(BearerToken token) {
        return new String[] {"Authorization", "Bearer " + token.secret()};
    }

    private static String output(JsonNode job, String name, BearerToken token) throws IOException {
        return unpacked(islet.get("/v1/jobs/" + job.get("id").asString() + "/" + name, as(token))
                .bytes());
    }

    private static String unpacked(byte[] bytes) throws IOException {
        StringBuilder text = new StringBuilder(new String(bytes, ISO_8859_1));
        if (text.indexOf("\u001f\u008b") == 0) {
            return unpacked(new GZIPInputStream(new ByteArrayInputStream(bytes)).readAllBytes());
        }
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes))) {
            while (zip.getNextEntry() != null) {
                text.append(unpacked(zip.readAllBytes()));
            }
        }
        return text.toString();
    }

    private static void assertNothingKeeps(String value, String sample) throws IOException {
        String bucket = Stream.of(backend)
                .filter(arg -> arg.contains("s3.bucket="))
                .findFirst()
                .orElseThrow()
                .replaceFirst(".*=", "");
        StringBuilder kept = new StringBuilder();
        for (byte[] object : S3Server.shared().objectsIn(bucket)) {
            kept.append(unpacked(object));
        }
        assertThat(kept.indexOf(sample)).as("the bucket can be read").isNotNegative();
        kept.append(islet.bean(Database.class)
                .value(String.class, "select database_to_xml(false, false, '')::text")
                .orElseThrow());
        assertThat(kept.indexOf(value)).isNegative();
    }

    @Test
    void aSecretReachesItsOwnTeamsBuildAndNothingElse() throws IOException {
        String build =
                "cp src/index.js dist; echo build sees $CMS_KEY.; printf %s $CMS_KEY | base64 -w0; printf %s $CMS_KEY | sha256sum > dist/proof";
        String shop = repository("shop/web", build);
        String rival = repository("rival/web", build);

        JsonNode job = islet.run(request(shop, ASKS), as(SHOP));
        JsonNode unasked = islet.run(request(shop, "{}"), as(SHOP));

        assertThat(output(job, "artifact", SHOP)).contains(Sha256.of(VALUE));
        assertThat(output(job, "log", SHOP))
                .contains("install sees .", "build sees ***.", "start sees undefined.")
                .doesNotContain(Base64.getEncoder().withoutPadding().encodeToString(VALUE.getBytes(ISO_8859_1)));
        assertThat(output(unasked, "log", SHOP)).contains("build sees .");
        assertThat(islet.run(request(rival, ASKS), as(RIVAL)).at("/error/code").asString())
                .isEqualTo("secret-not-granted");
        assertThat(output(islet.run(request(rival, "{}"), as(RIVAL)), "artifact", RIVAL))
                .contains(Sha256.of(""));
        islet.post("/v1/jobs", request(shop, ASKS), as(RIVAL)).problem(403, "forbidden");

        String query = "?repoUrl=" + shop;
        for (String route : OpenApi.document().get("paths").propertyNames()) {
            String path = route.replace("{id}", job.get("id").asString())
                    .replace("{sha256}", job.at("/artifact/digest").asString().replace("sha256:", ""))
                    .replaceAll("[{}]", "");
            for (BearerToken token : List.of(SHOP, RIVAL)) {
                for (Reply reply : List.of(islet.get(path, as(token)), islet.get(path + query, as(token)))) {
                    assertThat(unpacked(reply.bytes())).as(path).doesNotContain(VALUE);
                }
            }
        }
        assertThat(islet.post("/v1/plan", request(shop, ASKS), as(SHOP)).text())
                .contains("npm run build")
                .doesNotContain(VALUE);
        assertNothingKeeps(VALUE, Sha256.of(VALUE));

        islet.close();
        islet = serviceWith("a-new-value");
        try {
            assertThat(output(islet.run(request(shop, ASKS), as(SHOP)), "artifact", SHOP))
                    .contains(Sha256.of("a-new-value"));
        } finally {
            islet.close();
            islet = serviceWith(VALUE);
        }
    }

    @Test
    void aValueInTheArtifactFailsTheJobUnlessItsGrantAllowsThat() throws IOException {
        String shop = repository("shop/leaky", "echo // $CMS_KEY $ACTION_KEY > dist/index.js");

        JsonNode leaky = islet.run(request(shop, ASKS), as(SHOP));
        JsonNode allowed = islet.run(request(shop, "{\"secrets\": [\"ACTION_KEY\"]}"), as(SHOP));

        assertThat(leaky.toString())
                .contains("secret-in-artifact", "CMS_KEY is in dist/index.js")
                .doesNotContain(VALUE);
        assertThat(output(allowed, "artifact", SHOP)).contains(SHIPPED);
        assertNothingKeeps(VALUE, SHIPPED);
    }
}
