package dev.islet.job;

import static dev.islet.testing.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.job.run.FailureExplainer;
import dev.islet.store.Blob;
import dev.islet.store.BlobStore;
import dev.islet.store.DataDir;
import dev.islet.store.Database;
import dev.islet.store.StoreCode;
import dev.islet.testing.Backend;
import dev.islet.testing.CallbackReceiver;
import dev.islet.testing.OnEachBackend;
import dev.islet.testing.Reply;
import dev.islet.testing.RunningIslet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

/** Restarts, lost workers and a full disk. */
class RecoveryTest extends ServiceFixture {
    @Test
    void aRestartLosesNothing() throws IOException {
        String dataDir = "--islet.data-dir=" + dir.resolve("data");
        try (CallbackReceiver receiver = new CallbackReceiver()) {
            receiver.answerWith(503);
            JsonNode done;
            String interrupted;
            CompletableFuture<Reply> waiting;
            try (RunningIslet before = RunningIslet.start(dataDir, "--islet.jobs.retries=0")) {
                done = before.run(repo.request("callbackUrl", receiver.url()));
                gitHost.stall();
                waiting = CompletableFuture.supplyAsync(() -> before.post("/v1/isolate", repo.request()));
                interrupted = id(eventually()
                        .until(
                                () -> before.get("/v1/jobs?status=running")
                                        .json()
                                        .at("/jobs/0"),
                                JsonNode::isObject));
                assertThatThrownBy(() -> DataDir.open(dir.resolve("data")))
                        .hasMessageContaining("Another Islet is using");
            }
            assertThat(waiting.join().problem(503, "shutting-down")).contains(interrupted);
            gitHost.restore();
            receiver.answerWith(200);

            try (RunningIslet after = RunningIslet.start(dataDir, "--islet.jobs.retries=0")) {
                assertThat(digestOf(after.get(path(done) + "/artifact"))).isEqualTo(digest(done));
                assertThat(digest(after.await(interrupted))).isEqualTo(digest(done));
                receiver.awaitAccepted(id(done));
            }
        }
    }

    @Test
    void shutdownWaitsForRunningJobs() {
        RunningIslet islet = RunningIslet.start("--islet.jobs.drain=5m");
        gitHost.stall();
        CompletableFuture<Reply> waiting =
                CompletableFuture.supplyAsync(() -> islet.post("/v1/isolate", repo.request()));
        eventually().until(() -> metric(islet, "islet_jobs_running") == 1);

        CompletableFuture<Void> stopped = CompletableFuture.runAsync(islet::close);
        eventually().until(() -> islet.get("/actuator/health/readiness").status() == 503);
        gitHost.restore();

        assertThat(waiting.join().status()).isEqualTo(200);
        stopped.join();
    }

    /** Takes the job from its worker as db-scheduler does when a heartbeat stops. The old workers live on. */
    @ParameterizedTest
    @OnEachBackend
    void aJobThatKeepsLosingItsWorkerRunsAgainThreeTimes(Backend backend) {
        RunningIslet islet = on(backend);
        JdbcClient sql = islet.bean(Database.class).writes();
        gitHost.stall();
        String id = islet.submit(repo.request());

        for (int run = 1; run <= 4; run++) {
            int expected = run;
            eventually()
                    .until(() -> sql.sql("select run from job where id = ?")
                                    .param(id)
                                    .query(Integer.class)
                                    .single()
                            == expected);
            assertThat(status(islet, id)).isEqualTo("running");
            sql.sql("update quick_task set picked = false, version = version + 1 where task_instance = ?")
                    .param(id)
                    .update();
        }

        assertThat(islet.await(id).at("/error/code").asString()).isEqualTo("worker-lost");
        gitHost.restore();
        eventually().until(() -> metric(islet, "islet_jobs_running") == 0);
        assertThat(status(islet, id)).isEqualTo("failed");
    }

    @Test
    void aFullDatabaseIsNamedAndHeals() {
        RunningIslet islet = on(Backend.SQLITE_AND_DISK);
        JdbcClient sql = islet.bean(Database.class).writes();
        String request = repo.request("ref", repo.head(), "target", "./".repeat(1000) + "apps/api");
        islet.run(request);

        // SQLite then fails exactly as it does on a full disk.
        sql.sql("pragma max_page_count = 1").query().listOfRows();
        try {
            eventually()
                    .until(() -> islet.post("/v1/jobs", request), reply -> reply.status() != 202)
                    .problem(503, "disk-full");
        } finally {
            sql.sql("pragma max_page_count = 4294967294").query().listOfRows();
        }

        assertThat(digest(islet.run(request))).isNotEmpty();
    }

    @Test
    void aDraftThatMeetsAFullDiskLeavesNothingBehind() throws IOException {
        RunningIslet islet = on(Backend.SQLITE_AND_DISK);

        assertThatThrownBy(() -> islet.bean(BlobStore.class)
                        .put(Blob.Kind.ARTIFACTS, out -> Files.write(Path.of("/dev/full"), new byte[1])))
                .satisfies(
                        failure -> assertThat(FailureExplainer.explain(failure).is(StoreCode.DISK_FULL))
                                .isTrue());

        assertThat(islet.bean(DataDir.class).root().resolve("incoming")).isEmptyDirectory();
    }
}
