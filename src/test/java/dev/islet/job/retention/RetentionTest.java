package dev.islet.job.retention;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.access.Caller;
import dev.islet.git.Mirrors;
import dev.islet.job.JobService;
import dev.islet.job.ServiceFixture;
import dev.islet.job.log.JobLogs;
import dev.islet.source.Sha256;
import dev.islet.store.BlobStore;
import dev.islet.store.Database;
import dev.islet.testing.Backend;
import dev.islet.testing.CallbackReceiver;
import dev.islet.testing.IsletClient;
import dev.islet.testing.OnEachBackend;
import dev.islet.testing.RunningIslet;
import dev.islet.testing.SmallMonorepo;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import tools.jackson.databind.JsonNode;

class RetentionTest extends ServiceFixture {
    @ParameterizedTest
    @OnEachBackend
    void whatIsTooOldOrTooMuchGoesAndNothingThatIsInUse(Backend backend) throws IOException {
        String[] args = backend.fresh(
                "--islet.retention.interval=1h",
                "--islet.retention.grace=0s",
                "--islet.retention.job-count=3",
                "--islet.retention.artifact-size=150KB",
                "--islet.retention.mirror-size=0");
        try (RunningIslet islet = RunningIslet.start(args);
                CallbackReceiver receiver = new CallbackReceiver()) {
            receiver.answerWith(503);
            JsonNode oldest = runWithNoise(islet);
            JsonNode unreported = islet.run(repo.request("callbackUrl", receiver.url()));
            SmallMonorepo other = SmallMonorepo.at(dir.resolve("other"));
            JsonNode newest = runWithNoise(islet);
            InputStream download = islet.bean(JobService.class)
                    .open(
                            islet.bean(JobService.class)
                                    .get(Caller.LOCAL, id(oldest))
                                    .requireArtifact(),
                            0);
            gitHost.stall();
            String running = islet.submit(repo.request());
            awaitLog(islet, running, "Fetching");
            List<JsonNode> later = List.of(islet.run(other.request()), islet.run(other.request()));

            islet.bean(RetentionSweep.class).sweep();

            assertThat(islet.bean(Mirrors.class).count()).isZero();
            islet.get(path(oldest)).problem(404, "job-not-found");
            islet.get(path(newest)).problem(404, "job-not-found");
            islet.get(path(unreported) + "/artifact").problem(410, "artifact-expired");
            try (download) {
                assertThat("sha256:" + Sha256.of(download.readAllBytes())).isEqualTo(digest(oldest));
            }
            assertThat(islet.bean(BlobStore.class).totalSize()).isBetween(100_000L, 150L << 10);
            gitHost.restore();
            assertThat(digest(islet.await(running))).isEqualTo(digest(newest));

            islet.bean(Database.class)
                    .writes()
                    .sql("update stored_blob set used_at = used_at - ?")
                    .param(Duration.ofDays(31).toMillis())
                    .update();
            assertThat(digestOf(islet.get("/v1/jobs/" + running + "/artifact"))).isEqualTo(digest(newest));
            islet.bean(RetentionSweep.class).sweep();

            islet.get(path(later.get(1)) + "/artifact").problem(410, "artifact-expired");
            assertThat(digestOf(islet.get("/v1/artifacts/" + digest(newest)))).isEqualTo(digest(newest));
        }
    }

    @ParameterizedTest
    @OnEachBackend
    void logsAreMeasuredFromTheNewestJobBack(Backend backend) {
        RunningIslet islet = on(backend);
        String older = id(islet.run(repo.request()));
        JsonNode newer = islet.run(repo.request());
        int newerLog = islet.get(path(newer) + "/log").bytes().length;
        JobLogs logs = islet.bean(JobLogs.class);

        assertThat(logs.lastBeyond(newerLog - 1)).contains(id(newer));
        assertThat(logs.lastBeyond(newerLog)).contains(older);
        assertThat(logs.lastBeyond(Long.MAX_VALUE)).isEmpty();
    }

    /** A job whose archive has a little over 100,000 bytes. */
    private JsonNode runWithNoise(IsletClient islet) {
        byte[] noise = new byte[100_000];
        new Random(repo.head().hashCode()).nextBytes(noise);
        repo.commit("apps/api/noise.txt", Base64.getEncoder().encodeToString(noise));
        return islet.run(repo.request());
    }
}
