package dev.islet.hook;

import static dev.islet.testing.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.testing.GitServer;
import dev.islet.testing.RunningIslet;
import dev.islet.testing.SmallMonorepo;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class GlobHookTest {
    private static final List<String> BOTH_LIBRARIES = List.of("packages/core succeeded", "packages/other succeeded");

    private final RunningIslet islet = RunningIslet.shared();
    private GitServer server;
    private SmallMonorepo repo;

    @TempDir
    Path temp;

    @BeforeEach
    void serve() {
        server = GitServer.serving(temp);
        repo = SmallMonorepo.at(temp.resolve("shop"), server.url("shop"));
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void eachPushGetsThePackagesOfItsOwnCommit() throws Exception {
        TestHook hook = TestHook.create(islet, repo.url(), "packages/*", "@acme/*", "!core");
        String before = repo.head();
        String lockfile = Files.readString(repo.git().dir().resolve("package-lock.json"));
        repo.git().git("mv", "packages/other", "packages/fresh");
        String after = repo.commit("package-lock.json", lockfile.replace("packages/other", "packages/fresh"));

        JsonNode older = hook.settled(hook.push(before, "first"));
        JsonNode newer = hook.settled(hook.push(after, "second"));
        JsonNode again = hook.settled(hook.push(after, "second"));

        assertThat(hook.results(older)).containsExactly("packages/other succeeded", "apps/api succeeded");
        assertThat(hook.results(newer)).containsExactly("packages/fresh succeeded", "apps/api succeeded");
        assertThat(again.get("jobs")).isEqualTo(newer.get("jobs"));
        assertThat(hook.deliveries().findValuesAsString("outcome")).containsExactly("repeated", "accepted", "accepted");
    }

    @Test
    void aGlobThatMatchesNothingIsNamed() throws Exception {
        TestHook none = TestHook.create(islet, repo.url(), "services/*");
        TestHook some = TestHook.create(islet, repo.url(), "services/*", "core");

        JsonNode ignored = none.settled(none.push(repo.head(), "first"));
        JsonNode accepted = some.settled(some.push(repo.head(), "first"));

        assertThat(ignored.get("outcome").asString()).isEqualTo("ignored");
        assertThat(some.results(accepted)).containsExactly("core succeeded");
        assertThat(List.of(ignored, accepted, none.deliveries().get(0)))
                .allSatisfy(delivery -> assertThat(delivery.get("detail").asString())
                        .contains("\"services/*\" matches no package", "apps/api"));
    }

    @Test
    void theAnswerDoesNotWaitForAFetchThatHangs() throws Exception {
        CountDownLatch release = new CountDownLatch(1);
        server.intercept((request, exchange) -> {
            release.await();
            return false;
        });
        TestHook hook = TestHook.create(islet, repo.url(), "packages/*");

        JsonNode answer = hook.push(repo.head(), "first");
        release.countDown();

        assertThat(TestHook.isPending(answer)).as(answer.toString()).isTrue();
        assertThat(hook.results(hook.settled(answer))).isEqualTo(BOTH_LIBRARIES);
    }

    @Test
    void aPushOutlastsAnOutageARestartAndLaterEvents() throws Exception {
        server.intercept((request, exchange) -> GitServer.answer(exchange, 502, ""));
        String dataDir = "--islet.data-dir=" + temp.resolve("data");
        TestHook hook;
        JsonNode answer;
        try (RunningIslet first = RunningIslet.start(dataDir)) {
            hook = TestHook.create(first, repo.url(), "packages/*");
            answer = hook.push(repo.head(), "first");
            assertThat(TestHook.isPending(hook.push(repo.head(), "first"))).isTrue();
            assertThat(hook.deliveries()).hasSize(1);
            for (int n = 0; n <= HookTable.DELIVERIES_KEPT; n++) {
                hook.acknowledged(GitHost.GITHUB.message("ping", "{}", hook.secret(), "ping"));
            }
        }

        try (RunningIslet second = RunningIslet.start(dataDir)) {
            TestHook reopened = hook.at(second);
            server.requests().clear();
            eventually().until(() -> server.requests().size() > 2);
            assertThat(reopened.deliveries().toString()).contains("tried again", "HTTP 502");
            server.intercept((request, exchange) -> false);

            assertThat(reopened.results(reopened.settled(answer))).isEqualTo(BOTH_LIBRARIES);
        }
    }

    @Test
    void aLastingFailureIsExplainedAndARedeliveryTriesAgain() throws Exception {
        server.requiring("Basic unknown");
        TestHook hook = TestHook.create(islet, repo.url(), "apps/*", "core");

        JsonNode refused = hook.settled(hook.push(repo.head(), "first"));
        assertThat(refused.get("outcome").asString()).isEqualTo("refused");
        assertThat(refused.get("detail").asString()).contains("islet.credentials", "deliver the event again");
        assertThat(hook.results(refused)).containsExactly("core failed");

        server.intercept((request, exchange) -> false);
        assertThat(hook.results(hook.settled(hook.push(repo.head(), "first")))).contains("apps/api succeeded");
    }

    @Test
    void anOutageIsWaitedOutForADayAndADeletedHookStartsNothing() throws Exception {
        server.intercept((request, exchange) -> GitServer.answer(exchange, 502, ""));
        TestHook hook = TestHook.create(islet, repo.url(), "apps/*");
        HookTable table = islet.bean(HookTable.class);
        Hook stored = table.find(hook.path().substring("/v1/hooks/".length())).orElseThrow();
        RefUpdate update = new RefUpdate("refs/heads/main", repo.head());
        PendingPush old = new PendingPush(stored, Instant.now().minus(Duration.ofHours(25)), "push", update, "old");
        PendingPush orphan = new PendingPush(stored, Instant.now(), "push", update, "orphan");
        PushExpander expander = islet.bean(PushExpander.class);

        table.addPending(List.of(old));
        assertThat(expander.expand(old).join().outcome()).isEqualTo(HookDelivery.Outcome.REFUSED);

        table.addPending(List.of(orphan));
        server.intercept((request, exchange) -> {
            table.remove(stored.id());
            return false;
        });
        assertThat(expander.expand(orphan).join().jobs()).isEmpty();
        assertThat(islet.get("/v1/jobs?" + repo.query()).json().get("jobs")).isEmpty();
    }
}
