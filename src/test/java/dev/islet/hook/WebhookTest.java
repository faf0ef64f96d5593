package dev.islet.hook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.standardwebhooks.Webhook;
import dev.islet.document.Json;
import dev.islet.git.RepoUrl;
import dev.islet.testing.Reply;
import dev.islet.testing.RunningIslet;
import dev.islet.testing.SmallMonorepo;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

class WebhookTest {
    private final RunningIslet islet = RunningIslet.shared();
    private SmallMonorepo repo;
    private String path;
    private String secret;

    @BeforeEach
    void subscribe(@TempDir Path temp) {
        repo = SmallMonorepo.at(temp);
        JsonNode hook = create(
                        "\"refs\": [\"main\", \"release/*\", \"refs/tags/v*\"], \"targets\": [\"apps/api\", \" core \", \"core\"]")
                .json();
        path = "/v1/hooks/" + hook.get("id").asString();
        secret = hook.get("secret").asString();
        assertThat(hook.get("pushUrl").asString()).isEqualTo(islet.url() + path + "/push");
    }

    @ParameterizedTest
    @EnumSource
    void aPushBuildsItsCommitOnceForEachTarget(GitHost host) throws Exception {
        GitHost.Message message = host.message("push", push("refs/heads/main", repo.head()), secret, "first");

        List<JsonNode> jobs = jobsOf(send(message));
        JsonNode again = send(message).json();

        assertThat(jobs).extracting(job -> job.at("/request/target").asString()).containsExactly("apps/api", "core");
        assertThat(jobs).allSatisfy(job -> {
            assertThat(job.get("status").asString()).isEqualTo("succeeded");
            assertThat(job.get("commit").asString()).isEqualTo(repo.head());
            assertThat(job.at("/request/repoUrl").asString()).isEqualTo(repo.url());
        });
        assertThat(again.get("outcome").asString()).isEqualTo("repeated");
        assertThat(again.get("jobs"))
                .containsExactlyElementsOf(
                        jobs.stream().map(job -> job.get("id")).toList());
    }

    @ParameterizedTest
    @EnumSource
    void aHookTakesTheSecretThatItsGitHostChose(GitHost host) throws Exception {
        String given = "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw";
        path = "/v1/hooks/"
                + create("\"refs\": \"main\", \"targets\": \"core\", \"secret\": \"" + given + "\"")
                        .json()
                        .get("id")
                        .asString();

        assertThat(send(host.message("push", push("refs/heads/main", repo.head()), given, "first"))
                        .status())
                .isEqualTo(202);
        assertThat(send(host.message("push", push("refs/heads/main", repo.head()), secret, "second"))
                        .status())
                .isEqualTo(403);
        assertThat(islet.get(path).text() + islet.get("/v1/hooks").text()).doesNotContain(given);
    }

    @ParameterizedTest
    @CsvSource({"-600, 403", "-120, 202", "120, 202", "600, 403"})
    void aSignedTimeMustBeRecent(long secondsAhead, int status) throws Exception {
        long time = Instant.now().getEpochSecond() + secondsAhead;
        String signature = new Webhook(secret).sign("first", time, "{}");

        Reply reply = send(new GitHost.Message(
                "{}", Map.of("webhook-id", "first", "webhook-timestamp", "" + time, "webhook-signature", signature)));

        assertThat(reply.status()).isEqualTo(status);
    }

    @ParameterizedTest
    @EnumSource
    void anEventWithoutProofStartsNothing(GitHost host) throws Exception {
        String json = push("refs/heads/main", repo.head());
        String anotherHooksSecret = create("\"refs\": [\"main\"], \"targets\": [\"core\"]")
                .json()
                .get("secret")
                .asString();
        GitHost.Message genuine = host.message("push", json, secret, "first");

        send(host.message("push", json, anotherHooksSecret, "first")).problem(403, "invalid-signature");
        send(new GitHost.Message(genuine.body(), Map.of("X-GitHub-Event", "push")))
                .problem(403, "invalid-signature");
        if (host != GitHost.GITLAB_TOKEN) {
            send(new GitHost.Message(genuine.body().replace("main", "mail"), genuine.headers()))
                    .problem(403, "invalid-signature");
        }
        assertThat(islet.get("/v1/jobs?" + repo.query()).json().get("jobs")).isEmpty();
        assertThat(outcomes()).containsOnly("refused");
    }

    @Test
    void otherEventsAndRefsAreAcknowledgedWithTheReason() throws Exception {
        assertIgnored("ping", "{\"zen\": \"Hello\"}", "set up correctly");
        assertIgnored("issues", push("refs/heads/main", repo.head()), "Only pushes");
        assertIgnored("push", push("refs/heads/main", "0".repeat(40)), "deleted");
        assertIgnored("push", push("refs/heads/release/1/x", repo.head()), "No pattern");
        assertIgnored("push", push("refs/tags/main", repo.head()), "refs/tags/");
        for (String malformed :
                List.of("", "[]", "{\"ref\": ", "{}", push("main", repo.head()), push("refs/heads/main", "HEAD"))) {
            deliver("push", malformed).problem(400, "invalid-request");
        }
    }

    @Test
    void aLatePushIsBuiltButNeverCountsAsTheNewest() throws Exception {
        String older = repo.head();
        String newer = repo.changeCore();

        JsonNode current =
                jobsOf(deliver("push", push("refs/heads/main", newer))).get(0);
        JsonNode late = jobsOf(deliver("push", push("refs/heads/main", older))).get(0);
        JsonNode next = jobsOf(deliver("push", push("refs/heads/main", repo.commit("packages/other/index.js", ""))))
                .get(0);

        assertThat(current.get("superseded").asBoolean()).isFalse();
        assertThat(late.get("commit").asString()).isEqualTo(older);
        assertThat(late.get("superseded").asBoolean()).isTrue();
        assertThat(next.get("unchanged").asBoolean())
                .as("compared with the newer push")
                .isTrue();
    }

    @Test
    void anAnnotatedTagIsBuiltAsItsCommit() throws Exception {
        repo.git().git("tag", "-a", "-m", "Release", "v1.0");

        JsonNode job = jobsOf(deliver("push", push("refs/tags/v1.0", repo.git().git("rev-parse", "v1.0"))))
                .get(0);

        assertThat(job.get("commit").asString()).isEqualTo(repo.head());
        assertThat(job.get("superseded").asBoolean()).isFalse();
    }

    @Test
    void anEventMayReachTheLimitButNotPassIt() throws Exception {
        String json = push("refs/heads/unwatched", repo.head());
        String full = " ".repeat((25 << 20) - json.getBytes(UTF_8).length) + json;
        assertThat(deliver("push", full).status()).isEqualTo(202);

        // The body is announced but not sent, since the refusal comes first.
        try (Socket socket = new Socket(
                InetAddress.getLoopbackAddress(), URI.create(islet.url()).getPort())) {
            socket.getOutputStream()
                    .write(("POST " + path + "/push HTTP/1.0\r\nContent-Length: " + ((25 << 20) + 1) + "\r\n\r\n")
                            .getBytes(UTF_8));
            socket.shutdownOutput();
            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 413")
                    .contains("25 MiB", "islet.limits.push-size");
        }
    }

    @Test
    void recentDeliveriesAreKeptAndRefusalsPushNoneOut() throws Exception {
        for (int n = 0; n <= HookTable.DELIVERIES_KEPT; n++) {
            deliver("event-" + n, "{}");
        }
        for (int n = 0; n <= HookTable.REFUSALS_KEPT; n++) {
            send(new GitHost.Message("{}", Map.of()));
        }

        JsonNode deliveries = islet.get(path).json().get("deliveries");
        assertThat(deliveries).hasSize(HookTable.DELIVERIES_KEPT + HookTable.REFUSALS_KEPT);
        assertThat(deliveries.get(deliveries.size() - 1).get("event").asString())
                .isEqualTo("event-1");
    }

    @Test
    void theSecretIsShownOnceAndADeletedHookIsGone() throws Exception {
        deliver("ping", "{}");
        assertThat(islet.get(path).text() + islet.get("/v1/hooks").text())
                .contains(repo.url())
                .doesNotContain(secret);

        assertThat(islet.send("DELETE", path, new byte[0]).status()).isEqualTo(204);
        islet.get(path).problem(404, "hook-not-found");
        deliver("ping", "{}").problem(404, "hook-not-found");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "targets": ["a"]                                          | invalid-request | refs needs
            "refs": ["main"], "targets": [" "]                        | invalid-request | targets needs
            "refs": [1], "targets": ["a"]                             | invalid-request | must be a string
            "refs": ["{main,next}"], "targets": ["a"]                 | invalid-request | would match no ref
            "refs": ["main"], "targets": ["a", "!b"]                  | invalid-request | has no glob
            "refs": ["main"], "targets": ["../*"]                     | invalid-request | would match no package
            "refs": ["main"], "targets": ["*", "!"]                   | invalid-request | would match no package
            "refs": ["main"], "target": "a"                           | unknown-field   | targets
            "refs": ["main"], "targets": ["a"], "options": {"zip": 1} | unknown-option  | zip
            "refs": ["main"], "targets": ["a"], "callbackUrl": "x"    | invalid-request | callbackUrl
            """)
    void aHookThatCouldNeverWorkIsRefused(String fields, String code, String why) {
        assertThat(create(fields).problem(400, code)).contains(why);
    }

    @Test
    void aHookCannotHoldACredential() {
        String request =
                "{\"repoUrl\": \"https://me:hunter2@example.com/shop\", \"refs\": [\"main\"], \"targets\": [\"a\"]}";

        assertThat(islet.post("/v1/hooks", request).problem(400, "invalid-request"))
                .contains("islet.credentials")
                .doesNotContain("hunter2");
    }

    @ParameterizedTest
    @CsvSource({
        "https://me@bitbucket.org/acme/shop.git, https://bitbucket.org/acme/shop.git",
        "https://me@git.example.com/scm/acme/shop.git, https://git.example.com/scm/acme/shop.git",
        "https://acme@example.com/acme/My%20Shop/_git/shop, https://example.com/acme/My%20Shop/_git/shop",
        "https://me:hunter2@example.com/acme/shop/_git/shop,",
        "https://hunter2@example.com/acme/shop,"
    })
    void onlyTheUserNameThatAHostPutsIntoItsCloneUrlIsDropped(String typed, String stored) {
        JsonNode request =
                Json.object().put("repoUrl", typed).put("refs", "main").put("targets", "a");

        if (stored == null) {
            assertThatThrownBy(() -> HookRequest.parse(request)).hasMessageContaining("can't hold credentials");
        } else {
            assertThat(HookRequest.parse(request).repoUrl()).isEqualTo(RepoUrl.parse(stored));
        }
    }

    private Reply create(String fields) {
        return islet.post("/v1/hooks", "{\"repoUrl\": \"" + repo.url() + "\", " + fields + "}");
    }

    /** With another repository's address, a decoy and text that a re-encoding would change. */
    private static String push(String ref, String after) {
        return """
                {"commits": [{"message": "größe + 100%% \\u00e9", "ref": "decoy"}],  "ref": "%s", "after": "%s",
                 "repository": {"clone_url": "/not/the/subscribed/repository"}}
                """.formatted(ref, after);
    }

    private Reply deliver(String event, String json) throws Exception {
        return send(
                GitHost.GITHUB.message(event, json, secret, UUID.randomUUID().toString()));
    }

    private Reply send(GitHost.Message message) {
        return message.sendTo(islet, path);
    }

    private List<JsonNode> jobsOf(Reply reply) {
        assertThat(reply.status()).as(reply.toString()).isEqualTo(202);
        return reply.json()
                .get("jobs")
                .valueStream()
                .map(id -> islet.await(id.asString()))
                .toList();
    }

    private List<String> outcomes() {
        return islet.get(path)
                .json()
                .get("deliveries")
                .valueStream()
                .map(delivery -> delivery.get("outcome").asString())
                .toList();
    }

    private void assertIgnored(String event, String json, String why) throws Exception {
        Reply reply = deliver(event, json);
        assertThat(jobsOf(reply)).isEmpty();
        assertThat(reply.json().get("detail").asString()).contains(why);
    }

    @Test
    void aChangedHookKeepsItsSecretAndWhatIsNotNamed() throws Exception {
        Function<String, Reply> patch =
                json -> islet.send("PATCH", path, json.getBytes(UTF_8), "Content-Type", "application/json");

        assertThat(patch.apply("{\"targets\": [\"other\"]}").json().toString())
                .contains("release/*")
                .doesNotContain(secret);
        patch.apply("{\"options\": {\"slim\": true, \"layout\": \"workspace\"}}")
                .problem(400, "invalid-option");
        assertThat(patch.apply("{\"repoUrl\": \"https://git.example.com/other.git\"}")
                        .text())
                .contains("another repository");

        assertThat(jobsOf(send(GitHost.GITHUB.message("push", push("refs/heads/main", repo.head()), secret, "first"))))
                .extracting(job -> job.at("/request/target").asString())
                .containsExactly("other");
    }
}
