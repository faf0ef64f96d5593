package dev.islet.hook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.testing.RunningIslet;
import dev.islet.testing.SmallMonorepo;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

/** The hosts that put all refs of a push into one event. */
class BitbucketAndAzureTest {
    private static final String ZEROS = "0".repeat(40);
    private static final String OLD = "1".repeat(40);

    private final RunningIslet islet = RunningIslet.shared();
    private SmallMonorepo repo;
    private TestHook hook;

    /** @param object what the ref points to, which is an annotated tag's own id */
    private record Change(String ref, String object, String commit) {
        Change(String ref, String commit) {
            this(ref, commit, commit);
        }
    }

    private enum Host {
        BITBUCKET_CLOUD,
        BITBUCKET_DATA_CENTER,
        AZURE_DEVOPS;

        GitHost.Message push(String secret, String id, Change... changes) throws Exception {
            String list = Stream.of(changes).map(this::json).collect(joining(", ", "[", "]"));
            return switch (this) {
                case BITBUCKET_CLOUD -> signed(secret, "repo:push", "X-Request-UUID", id, """
                            {"actor": {"type": "user", "display_name": "Zoë"}, "push": {"changes": %s},
                             "repository": {"type": "repository", "full_name": "not/ours"}}""".formatted(list));
                case BITBUCKET_DATA_CENTER ->
                    signed(secret, "repo:refs_changed", "X-Request-Id", id, """
                            {"eventKey": "repo:refs_changed", "actor": {"name": "zoë", "id": 7},
                             "repository": {"slug": "not-ours", "id": 3}, "changes": %s}""".formatted(list));
                case AZURE_DEVOPS -> azure(secret, """
                            {"subscriptionId": "5e0c1f0a-7d52-4b1e-9a44-0c2f6b8d1e37", "notificationId": 4, "id": "%s",
                             "eventType": "git.push", "publisherId": "tfs", "message": null,
                             "resource": {"commits": [{"comment": "größer"}], "refUpdates": %s,
                              "repository": {"id": "decoy", "name": "not-ours"}, "pushId": 9}}""".formatted(id, list));
            };
        }

        private String json(Change change) {
            boolean deleted = change.object().equals(ZEROS);
            String name = change.ref().replaceFirst("refs/\\w+/", "");
            String state = """
                    {"type": "%s", "name": "%s", "target": {"type": "commit", "hash": "%%s", "parents": [{"hash": "%s"}]}}""".formatted(change.ref().startsWith("refs/tags/") ? "tag" : "branch", name, OLD);
            return switch (this) {
                case BITBUCKET_CLOUD ->
                    """
                        {"old": %s, "new": %s, "closed": %s, "commits": []}""".formatted(state.formatted(OLD), deleted ? "null" : state.formatted(change.commit()), deleted);
                case BITBUCKET_DATA_CENTER ->
                    """
                        {"ref": {"id": "%1$s", "displayId": "%2$s"}, "refId": "%1$s", "fromHash": "%3$s", "toHash": "%4$s",
                         "type": "%5$s"}""".formatted(change.ref(), name, OLD, change.object(), deleted ? "DELETE" : "UPDATE");
                case AZURE_DEVOPS -> """
                        {"name": "%s", "oldObjectId": "%s", "newObjectId": "%s"}""".formatted(change.ref(), OLD, change.object());
            };
        }
    }

    @BeforeEach
    void subscribe(@TempDir Path temp) {
        repo = SmallMonorepo.at(temp);
        hook = TestHook.create(islet, repo.url(), "core");
    }

    @ParameterizedTest
    @EnumSource
    void eachWatchedRefOfAPushIsBuiltOnce(Host host) throws Exception {
        String tagged = repo.head();
        repo.git().git("tag", "-a", "-m", "Release", "v1.0");
        String head = repo.changeCore();
        Change[] changes = {
            new Change("refs/heads/release/old", ZEROS),
            new Change("refs/heads/main", head),
            new Change("refs/tags/main", head),
            new Change("refs/tags/v1.0", repo.git().git("rev-parse", "v1.0"), tagged)
        };

        JsonNode first = hook.acknowledged(host.push(hook.secret(), "first", changes));
        JsonNode retried = hook.acknowledged(host.push(hook.secret(), "first", changes));
        JsonNode another = hook.acknowledged(host.push(hook.secret(), "second", changes[1]));

        assertThat(hook.jobsOf(first))
                .extracting(job -> Stream.of("/request/ref", "/commit", "/status", "/superseded")
                        .map(field -> job.at(field).asString())
                        .collect(joining(" ")))
                .containsExactly(
                        "refs/heads/main " + head + " succeeded false",
                        "refs/tags/v1.0 " + tagged + " succeeded false");
        assertThat(first.get("ref").asString()).isEqualTo("refs/heads/main");
        assertThat(first.get("detail").asString()).contains("refs/heads/release/old, refs/tags/main");
        assertThat(retried.get("jobs")).isEqualTo(first.get("jobs"));
        assertThat(List.of(first, retried, another))
                .extracting(answer -> answer.get("outcome").asString())
                .containsExactly("accepted", "repeated", "accepted");
        assertThat(hook.results(another)).containsExactly("core succeeded");
        assertThat(hook.deliveries().findValuesAsString("outcome"))
                .containsExactly("accepted", "repeated", "repeated", "ignored", "accepted", "accepted", "ignored");
    }

    @ParameterizedTest
    @EnumSource
    void aDeletedRefStartsNothing(Host host) throws Exception {
        assertIgnored(host.push(hook.secret(), "first", new Change("refs/heads/main", ZEROS)), "The ref was deleted");
        assertIgnored(host.push(hook.secret(), "second"), "Only pushes of a branch or tag");
    }

    @ParameterizedTest
    @EnumSource
    void anEventWithoutProofOrACommitIsRefused(Host host) throws Exception {
        Change change = new Change("refs/heads/main", repo.head());
        GitHost.Message genuine = host.push(hook.secret(), "first", change);

        host.push("whsec_other", "first", change).sendTo(islet, hook.path()).problem(403, "invalid-signature");
        for (String authorization : List.of("", "Basic", "Basic ???", "Basic Og==")) {
            new GitHost.Message(genuine.body(), Map.of("X-Event-Key", "repo:push", "Authorization", authorization))
                    .sendTo(islet, hook.path())
                    .problem(403, "invalid-signature");
        }
        if (host != Host.AZURE_DEVOPS) {
            new GitHost.Message(genuine.body().replace("main", "mail"), genuine.headers())
                    .sendTo(islet, hook.path())
                    .problem(403, "invalid-signature");
        }
        host.push(hook.secret(), "first", new Change("refs/heads/main", "HEAD"))
                .sendTo(islet, hook.path())
                .problem(400, "invalid-request");
        assertThat(islet.get("/v1/jobs?" + repo.query()).json().get("jobs")).isEmpty();
    }

    @Test
    void globsAreMatchedForEachRef() throws Exception {
        TestHook globbed = TestHook.create(islet, repo.url(), "apps/*");
        Change[] changes = {new Change("refs/tags/v1", repo.head()), new Change("refs/heads/main", repo.changeCore())};

        globbed.acknowledged(Host.AZURE_DEVOPS.push(globbed.secret(), "first", changes));

        assertThat(globbed.deliveries())
                .hasSize(2)
                .allSatisfy(delivery ->
                        assertThat(globbed.results(globbed.settled(delivery))).containsExactly("apps/api succeeded"));
    }

    @Test
    void bitbucketsTestIsAnsweredAndSaysWhetherTheSecretWasChecked() throws Exception {
        String test = "{\"test\": true}";
        assertIgnored(signed(hook.secret(), "diagnostics:ping", "X-Request-Id", "1", test), "set up correctly");
        assertIgnored(signed(hook.secret(), "pr:opened", "X-Request-Id", "2", "{}"), "Only pushes");
        signed("whsec_other", "diagnostics:ping", "X-Request-Id", "3", test)
                .sendTo(islet, hook.path())
                .problem(403, "invalid-signature");
        for (int n = 0; n <= HookTable.REFUSALS_KEPT; n++) {
            assertIgnored(new GitHost.Message("", Map.of("X-Event-Key", "diagnostics:ping")), "no signature");
        }

        assertThat(hook.deliveries()).hasSize(2 + HookTable.REFUSALS_KEPT);
    }

    @Test
    void azuresTestPushIsNotBuilt() throws Exception {
        Change change = new Change("refs/heads/main", OLD);
        String unsaved = Host.AZURE_DEVOPS
                .push(hook.secret(), "first", change)
                .body()
                .replaceFirst("5e0c[\\w-]+", "00000000-0000-0000-0000-000000000000");

        assertIgnored(azure(hook.secret(), unsaved), "set up correctly");
        assertIgnored(
                Host.AZURE_DEVOPS.push(hook.secret(), "03c164c2-8912-4d5e-8009-3707d5f83734", change),
                "set up correctly");
        assertIgnored(azure(hook.secret(), "{\"eventType\": \"git.pullrequest.created\"}"), "Only pushes");
    }

    @Test
    void anAzurePushWithoutDetailsNamesTheSetting() {
        azure(hook.secret(), "{\"id\": \"1\", \"eventType\": \"git.push\", \"resource\": {\"pushId\": 9}}")
                .sendTo(islet, hook.path())
                .problem(400, "invalid-request");

        assertThat(hook.deliveries().at("/0/detail").asString()).contains("Resource details to send");
    }

    private static GitHost.Message signed(String secret, String event, String idHeader, String id, String body)
            throws Exception {
        return new GitHost.Message(
                body,
                Map.of("X-Event-Key", event, idHeader, id, "X-Hub-Signature", "sha256=" + GitHost.hmac(secret, body)));
    }

    private static GitHost.Message azure(String secret, String body) {
        String login = Base64.getEncoder().encodeToString(("islet:" + secret).getBytes(UTF_8));
        return new GitHost.Message(
                body, Map.of("Authorization", "Basic " + login, "Content-Type", "application/json; charset=utf-8"));
    }

    private void assertIgnored(GitHost.Message message, String why) {
        JsonNode answer = hook.acknowledged(message);
        assertThat(answer.get("outcome").asString()).isEqualTo("ignored");
        assertThat(answer.get("detail").asString()).contains(why);
    }
}
