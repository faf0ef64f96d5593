package dev.islet.job;

import static dev.islet.testing.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.store.Database;
import dev.islet.testing.Backend;
import dev.islet.testing.Postgres;
import dev.islet.testing.Relay;
import dev.islet.testing.Reply;
import dev.islet.testing.RunningIslet;
import dev.islet.testing.S3Server;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Two nodes on one PostgreSQL and one bucket, which they reach through relays that can be cut. */
@Tag("full")
class ClusterTest extends ServiceFixture {
    private static Relay postgres;
    private static Relay s3;
    private static RunningIslet first;
    private static RunningIslet second;

    @BeforeAll
    static void startNodes() throws IOException {
        postgres = new Relay(Postgres.shared().address());
        s3 = new Relay(S3Server.shared().address());
        String[] args = Backend.cluster(
                postgres.address(),
                s3.address(),
                "--islet.jobs.heartbeat=1s",
                "--islet.jobs.retry-delay=1s",
                "--islet.jobs.retries=2",
                "--logging.level.com.github.kagkarlsson=off",
                "--logging.level.com.zaxxer=error");
        first = RunningIslet.start(args);
        second = RunningIslet.start(args);
    }

    @AfterAll
    static void stopNodes() throws IOException {
        first.close();
        second.close();
        postgres.close();
        s3.close();
    }

    @Test
    void anyNodeAnswersForAnyJob() {
        gitHost.stall();
        String id = first.submit(repo.request(), "Idempotency-Key", repo.url());
        List<CompletableFuture<Reply>> followers = Stream.of(first, second)
                .map(node -> CompletableFuture.supplyAsync(() -> node.get("/v1/jobs/" + id + "/events")))
                .toList();
        awaitLog(second, id, "Fetching");

        gitHost.restore();

        String digest = digest(second.await(id));
        assertThat(second.submit(repo.request(), "Idempotency-Key", repo.url())).isEqualTo(id);
        for (RunningIslet node : List.of(first, second)) {
            assertThat(digestOf(node.get("/v1/artifacts/" + digest))).isEqualTo(digest);
        }
        assertThat(followers)
                .allSatisfy(events -> assertThat(events.join().text()).contains("Fetching", digest));
    }

    @Test
    void aCancelReachesTheNodeThatRunsTheJob() {
        gitHost.stall();
        String id = first.submit(repo.request());
        awaitLog(first, id, "Fetching");
        RunningIslet idle = metric(first, "islet_jobs_running") == 0 ? first : second;

        idle.post("/v1/jobs/" + id + "/cancel", "");

        awaitLog(idle, id, "Stopped.");
    }

    @Test
    void aLostDatabaseIsNamedAndHeals() {
        gitHost.stall();
        String id = first.submit(repo.request());
        awaitRunning(first, id);

        postgres.cut();
        gitHost.restore();

        Reply refused = first.post("/v1/jobs", repo.request());
        refused.problem(503, "database-unavailable");
        assertThat(refused.header("Retry-After")).isNotEmpty();
        assertThat(first.get("/actuator/health/readiness")
                        .json()
                        .at("/components/database/status")
                        .asString())
                .isEqualTo("DOWN");
        assertThat(first.get("/actuator/health/liveness").status()).isEqualTo(200);
        postgres.restore();
        Stream.of(first, second).forEach(ClusterTest::awaitReady);
        assertThat(digest(first.await(id))).isNotEmpty();
    }

    @Test
    void lostStorageIsNamedAndItsJobsAreRetried() {
        JsonNode before = first.run(repo.request());
        repo.changeCore();

        s3.cut();
        String id = first.submit(repo.request());

        first.get(path(before) + "/artifact").problem(503, "storage-unavailable");
        assertThat(first.get("/actuator/health/readiness").status()).isEqualTo(503);
        awaitLog(first, id, "storage is down. Trying again in 3000 ms");
        s3.restore();
        JsonNode job = second.await(id);
        assertThat(digestOf(second.get(path(job) + "/artifact"))).isEqualTo(digest(job));
    }

    @Test
    void aTransactionThatHasFrozenLosesItsLock() {
        first.run(repo.request());
        Database database = first.bean(Database.class);

        assertThatThrownBy(() -> database.atomically(() -> {
                    database.update("update repository set used_at = used_at");
                    assertThat(digest(second.run(repo.request()))).isNotEmpty();
                }))
                .isInstanceOf(RuntimeException.class);
    }

    private static void awaitReady(RunningIslet node) {
        eventually().until(() -> node.get("/actuator/health/readiness").status() == 200);
    }
}
