package dev.islet.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.access.BearerToken;
import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.problem.CoreCode;
import dev.islet.testing.Backend;
import dev.islet.testing.ImageRegistry;
import dev.islet.testing.Programs;
import dev.islet.testing.Reply;
import dev.islet.testing.RunningIslet;
import dev.islet.testing.SmallMonorepo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Images on a service in shared mode, against a real registry. conformance/run-images runs them. */
@Tag("full")
class ImageJobsTest {
    private static final BearerToken TOKEN = BearerToken.generate();
    private static final String[] AS_CI = {"Authorization", "Bearer " + TOKEN.secret()};
    private static final String NODE = "usr/local/bin/node";

    @TempDir
    static Path repositories;

    private static ImageRegistry registry;
    private static RunningIslet islet;
    private static String images;

    private SmallMonorepo repo;
    private String tag;

    @BeforeAll
    static void start() throws IOException {
        registry = new ImageRegistry();
        images = registry.address();
        registry.pushBase("public/node:24", "amd64", "v2s2", NODE, "bin/sh");
        islet = RunningIslet.start(Stream.concat(
                        Stream.of(Backend.POSTGRES_AND_S3.fresh()),
                        Stream.of(
                                "--islet.jobs.retries=0",
                                "--islet.jobs.build-workers=2",
                                "--islet.access.tokens[0].name=ci",
                                "--islet.access.tokens[0].hash=" + TOKEN.hash(),
                                "--islet.access.tokens[0].permission=submit",
                                "--islet.access.tokens[0].repositories=" + repositories + "/**",
                                "--islet.outbound.repositories=" + repositories + "/**",
                                "--islet.outbound.images=http://" + images + "/**," + registry.besideUrl()
                                        + "/**,http://127.0.0.1:1/**",
                                "--islet.credentials[0].url=http://" + images + "/**",
                                "--islet.credentials[0].username=" + ImageRegistry.USER,
                                "--islet.credentials[0].token=" + ImageRegistry.PASSWORD,
                                "--islet.images.registry=" + images,
                                "--islet.images.node-base=public/node:{major}",
                                "--islet.images.grants[0].repositories=" + repositories + "/shop-*",
                                "--islet.images.grants[0].push-to=" + images + "/shop/*," + images + "/public/*",
                                "--islet.images.grants[0].private-bases=" + images + "/bases/*"))
                .toArray(String[]::new));
    }

    @AfterAll
    static void stop() {
        islet.close();
        registry.close();
    }

    @BeforeEach
    void commitAnApp() {
        String name = "shop-" + UUID.randomUUID();
        repo = SmallMonorepo.at(repositories.resolve(name));
        tag = images + "/shop/" + name + ":main";
    }

    private String request(String... options) {
        ObjectNode json = Json.object()
                .put("format", "oci")
                .put("startCommand", "node index.js")
                .put("verify", false);
        for (int i = 0; i < options.length; i += 2) {
            json.set(
                    options[i],
                    options[i + 1].equals("true") ? json.booleanNode(true) : json.stringNode(options[i + 1]));
        }
        return repo.request("options", json.toString());
    }

    private JsonNode succeed(String... options) {
        JsonNode job = islet.run(request(options), AS_CI);
        assertThat(job.get("status").asString()).as(job.toString()).isEqualTo("succeeded");
        return job;
    }

    private String fail(String... options) {
        return islet.run(request(options), AS_CI).path("error").toString();
    }

    private static Reply output(JsonNode job, String name) {
        return islet.get("/v1/jobs/" + job.get("id").asString() + "/" + name, AS_CI);
    }

    private static List<String> layers(JsonNode job, String field) {
        return job.at("/image/layers")
                .valueStream()
                .map(layer -> layer.get(field).asString())
                .toList();
    }

    /** As skopeo reads the downloaded archive. */
    private JsonNode configOf(JsonNode job, String transport) throws IOException {
        Files.write(
                repo.git().dir().resolve(".git/image.tar"),
                output(job, "artifact").bytes());
        return Json.parse(
                Programs.run(
                        repo.git().dir(), Map.of(), "skopeo inspect --raw --config " + transport + ":.git/image.tar"),
                Syntax.of("config", CoreCode.INTERNAL_ERROR));
    }

    @Test
    void aChangeToTheAppChangesOneLayerAndUploadsNoOther() throws IOException {
        JsonNode first = succeed("pushTo", tag);
        assertThat(layers(first, "holds")).containsExactly("base", "workspace", "app");
        assertThat(registry.digestOf(tag)).isEqualTo(first.at("/image/digest").asString());
        JsonNode config = configOf(first, "oci-archive");
        assertThat(configOf(first, "docker-archive")).isEqualTo(config);
        assertThat(config.toString())
                .doesNotContain("created", "entry.sh", repo.head())
                .contains(
                        "\"User\":\"1000:1000\"",
                        "\"WorkingDir\":\"/app\"",
                        "NODE_ENV=production",
                        "PORT=8080",
                        "\"Cmd\":[\"node\",\"index.js\"]");

        repo.commit("packages/other/index.js", "unrelated");
        JsonNode same = succeed("pushTo", tag, "refresh", "true");
        assertThat(same.get("image")).isEqualTo(first.get("image"));
        assertThat(same.get("unchanged").asBoolean()).isTrue();
        assertThat(output(same, "log").text()).contains("Uploaded 0 bytes");

        repo.commit("apps/api/index.js", "console.log('changed')");
        JsonNode changed = succeed("pushTo", tag);
        assertThat(layers(changed, "digest"))
                .startsWith(layers(first, "digest").subList(0, 2).toArray(String[]::new))
                .doesNotContain(layers(first, "digest").get(2));
        assertThat(output(changed, "log").text())
                .contains("Uploaded "
                        + (changed.at("/image/layers/2/size").asLong()
                                + configOf(changed, "oci-archive").toString().length())
                        + " bytes");
        assertThat(registry.digestOf(tag)).isEqualTo(changed.at("/image/digest").asString());
    }

    @Test
    void aMovedBaseIsNoticedThroughFaultyStorageThatSeesNoCredential() {
        String base = registry.pushBase("bases/moving:1", "amd64", "oci", NODE);
        JsonNode first = succeed("baseImage", base);
        registry.pushBase("bases/moving:1", "amd64", "oci", NODE, "etc/newer");
        registry.badDownloads.set(2);

        JsonNode second = succeed("baseImage", base);

        assertThat(registry.badDownloads).hasValue(0);
        assertThat(second.at("/image/digest")).isNotEqualTo(first.at("/image/digest"));
        assertThat(second.at("/image/base/digest").asString()).isEqualTo(registry.digestOf(base));
        for (String report : List.of("provenance", "sbom")) {
            assertThat(output(second, report).text()).contains("pkg:oci/moving@" + registry.digestOf(base));
        }
        assertThat(registry.sentToStorage).isNotEmpty().allMatch(String::isEmpty);
    }

    @Test
    void anIndexGivesTheImageForTheCpuAndItsLibc() throws IOException {
        registry.pushBase("public/multi:amd64", "amd64", "oci", NODE);
        registry.pushBase("public/multi:arm64", "arm64", "oci", "nodejs/bin/node", "lib/ld-musl-aarch64.so.1");
        String base = registry.pushIndex("public/multi", "amd64", "arm64");

        JsonNode job = succeed("baseImage", base, "cpu", "arm64");

        assertThat(job.at("/image/base/digest").asString()).isEqualTo(registry.digestOf(base));
        assertThat(configOf(job, "oci-archive").toString()).contains("\"architecture\":\"arm64\"", ":/nodejs/bin\"");
        assertThat(fail("baseImage", base, "cpu", "arm64", "libc", "glibc")).contains("base-image-unfit", "has musl");
        assertThat(fail("baseImage", base, "startCommand", "node index.js && node index.js"))
                .contains("base-image-unfit", "has no shell");
    }

    @Test
    void aBaseThatWontDoIsNamedWithItsFault() {
        assertThat(fail("baseImage", registry.pushBase("public/bare:1", "amd64", "oci", "bin/sh")))
                .contains("base-image-unfit", "has no node");
        assertThat(fail("systemPackages", "curl")).contains("system-packages-unsupported", "has no apt-get");
        islet.post("/v1/jobs", request("systemPackages", "curl; true"), AS_CI).problem(400, "invalid-option");
        assertThat(fail("cpu", "arm64")).contains("base-image-unfit", "is for linux/amd64, not for linux/arm64");
        assertThat(fail("baseImage", "public/node:absent")).contains("base-image-unavailable", "manifest unknown");
        assertThat(fail("baseImage", "127.0.0.1:1/node")).contains("image-registry-unreachable", "127.0.0.1:1/node");
        repo.commit(".nvmrc", "24");
        assertThat(succeed().get("warnings").toString()).contains("base-node-differs", "22.1.0");
    }

    @Test
    void aRepositoryPushesAndLogsInOnlyWhereTheOperatorSays() {
        String base = registry.pushBase("bases/secret:1", "amd64", "oci", NODE);
        succeed("baseImage", base);
        islet.post("/v1/jobs", request("pushTo", images + "/elsewhere/api:1"), AS_CI)
                .problem(403, "push-not-allowed");
        islet.post("/v1/jobs", request("baseImage", "127.0.0.1:2/node"), AS_CI).problem(403, "url-not-allowed");

        repo = SmallMonorepo.at(repositories.resolve("stranger"));

        assertThat(fail("baseImage", base)).contains("base-image-unavailable", "private-bases");
        assertThat(fail("pushTo", images + "/shop/{package}:{ref}")).contains("push-not-allowed", "/shop/api:main");
    }

    @Test
    void afterARefusedPushTheImageCanBeDownloaded() throws IOException {
        JsonNode job = islet.run(request("pushTo", images + "/public/api:1"), AS_CI);

        assertThat(job.get("status").asString()).isEqualTo("failed");
        assertThat(job.get("error").toString())
                .contains("push-refused", "status 401")
                .doesNotContain(ImageRegistry.PASSWORD);
        assertThat(job.get("image").has("reference")).isFalse();
        assertThat(configOf(job, "oci-archive").at("/config/User").asString()).isEqualTo("1000:1000");
    }

    @Test
    void aJobThatIsOvertakenDuringItsUploadMovesOnlyTheTagOfItsCommit() {
        Semaphore[] gates = {new Semaphore(0), new Semaphore(0)};
        registry.beforePush = () -> {
            registry.beforePush = () -> {};
            gates[0].release();
            gates[1].acquireUninterruptibly();
        };
        String older = islet.submit(request("pushTo", tag, "env", "BUILD=1", "tags", "{commit}"), AS_CI);
        gates[0].acquireUninterruptibly();
        String overtakenCommit = repo.head();
        repo.changeCore();
        JsonNode newer = succeed("pushTo", tag, "env", "BUILD=2");
        gates[1].release();

        JsonNode overtaken = islet.await(older, AS_CI);

        assertThat(overtaken.get("superseded").asBoolean())
                .as(overtaken.toString())
                .isTrue();
        assertThat(overtaken.get("image").has("reference")).isFalse();
        assertThat(Json.strings(overtaken.at("/image/references")))
                .containsExactly(tag.replace(":main", ":" + overtakenCommit));
        assertThat(registry.digestOf(tag)).isEqualTo(newer.at("/image/digest").asString());
    }

    @Test
    void aStoredImageIsPushedAsItIsUnderTheSameGrants() {
        JsonNode first = succeed();
        repo.changeCore();
        succeed("pushTo", tag);
        String route = "/v1/jobs/" + first.get("id").asString() + "/push";

        JsonNode push = islet.await(
                islet.post(route, "{\"pushTo\": \"" + tag + "\", \"tags\": [\"was-{ref}\"]}", AS_CI)
                        .json()
                        .get("id")
                        .asString(),
                AS_CI);

        assertThat(push.get("pushOf")).as(push.toString()).isEqualTo(first.get("id"));
        assertThat(Json.strings(push.at("/image/references")))
                .containsExactly(tag, tag.replace(":main", ":was-main"))
                .allMatch(pushed -> registry.digestOf(pushed)
                        .equals(first.at("/image/digest").asString()));
        islet.post(route, "{\"pushTo\": \"" + images + "/elsewhere/api:1\"}", AS_CI)
                .problem(403, "push-not-allowed");
        islet.post(
                        "/v1/jobs/" + succeed("format", "tgz").get("id").asString() + "/push",
                        "{\"pushTo\": \"" + tag + "\"}",
                        AS_CI)
                .problem(422, "no-image");
    }
}
