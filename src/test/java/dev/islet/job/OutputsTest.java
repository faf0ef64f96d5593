package dev.islet.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.problem.CoreCode;
import dev.islet.testing.Backend;
import dev.islet.testing.OnEachBackend;
import dev.islet.testing.OpenApi;
import dev.islet.testing.Reply;
import dev.islet.testing.RunningIslet;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import tools.jackson.databind.JsonNode;

/** Archives and events, on each kind of storage. */
@ParameterizedClass
@OnEachBackend
class OutputsTest extends ServiceFixture {
    private final RunningIslet islet;

    OutputsTest(Backend backend) {
        islet = on(backend);
    }

    @Test
    void isolateAnswersWithTheArchive() {
        Reply reply = islet.post(
                "/v1/isolate", repo.request("options", "{\"format\": \"zip\"}"), "Accept", "application/json");

        String digest =
                digest(islet.get("/v1/jobs/" + reply.header("Islet-Job")).json());
        assertThat(digestOf(reply)).isEqualTo(digest);
        assertThat(reply.text()).startsWith("PK");
        assertThat(reply.header("Content-Type")).isEqualTo("application/zip");
        assertThat(reply.header("Islet-Commit")).isEqualTo(repo.head());
        assertThat(reply.header("Content-Disposition"))
                .isEqualTo("attachment; filename=\"acme-api-" + digest.substring(7, 19) + ".zip\"");
    }

    @Test
    void anArchiveIsFoundByItsDigest() {
        String digest = digest(islet.run(repo.request()));

        assertThat(digestOf(islet.get("/v1/artifacts/" + digest))).isEqualTo(digest);
        assertThat(digestOf(islet.get("/v1/artifacts/" + digest.substring(7).toUpperCase(Locale.ROOT))))
                .isEqualTo(digest);
        islet.get("/v1/artifacts/" + "0".repeat(64)).problem(404, "artifact-not-found");
    }

    @Test
    void downloadsResumeAndRevalidate() {
        String url = path(islet.run(repo.request())) + "/artifact";
        Reply whole = islet.get(url);
        byte[] bytes = whole.bytes();
        String etag = whole.header("ETag");

        Reply middle = islet.get(url, "Range", "bytes=10-29", "If-Range", etag);
        assertThat(middle.bytes()).isEqualTo(Arrays.copyOfRange(bytes, 10, 30));
        assertThat(middle.header("Content-Range")).isEqualTo("bytes 10-29/" + bytes.length);
        assertThat(islet.get(url, "Range", "bytes=-8").bytes())
                .isEqualTo(Arrays.copyOfRange(bytes, bytes.length - 8, bytes.length));
        assertThat(islet.get(url, "Range", "bytes=10-", "If-Range", "\"another\"")
                        .bytes())
                .isEqualTo(bytes);
        assertThat(islet.get(url, "If-None-Match", etag).status()).isEqualTo(304);
        assertThat(islet.send("HEAD", url, new byte[0]).header("Content-Length"))
                .isEqualTo("" + bytes.length);
        Reply beyond = islet.get(url, "Range", "bytes=" + bytes.length + "-");
        beyond.problem(416, "range-not-satisfiable");
        assertThat(beyond.header("Content-Range")).isEqualTo("bytes */" + bytes.length);
    }

    @Test
    void eventsFollowAJobToItsEnd() throws IOException {
        gitHost.stall();
        String id = islet.submit(repo.request());
        List<JsonNode> states = new ArrayList<>();
        StringBuilder log = new StringBuilder();

        try (BufferedReader events =
                new BufferedReader(new InputStreamReader(islet.stream("/v1/jobs/" + id + "/events"), UTF_8))) {
            events.lines().filter(line -> line.startsWith("data:")).forEach(line -> {
                JsonNode data = Json.parse(line.substring(5), Syntax.of("An event", CoreCode.INTERNAL_ERROR));
                if (data.has("text")) {
                    log.append(data.get("text").asString());
                    gitHost.restore(); // So the job ends only if its log was sent while it ran.
                } else {
                    states.add(data);
                }
            });
        }

        assertThat(states)
                .allSatisfy(state ->
                        assertThat(OpenApi.faults("Job", state.toString())).isEmpty());
        assertThat(states.stream().map(state -> state.get("status").asString()))
                .contains("running")
                .endsWith("succeeded");
        assertThat(log).hasToString(islet.get("/v1/jobs/" + id + "/log").text());
        assertThat(islet.get("/v1/jobs/" + id + "/events", "Last-Event-ID", "1").text())
                .contains("id:2", "succeeded")
                .doesNotContain("Fetching");
    }
}
