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
                "--islet.retention.artifact-size=250KB",
                "--islet.retention.mirror-size=0");
        try (RunningIslet islet = RunningIslet.start(args);
                CallbackReceiver receiver = new CallbackReceiver()) {
            receiver.answerWith(503);
            JsonNode evicted = runWithNoise(islet);
            JsonNode oldest = runWithNoise(islet);
            JsonNode unreported = islet.run(repo.request("callbackUrl", receiver.url()));
            SmallMonorepo other = SmallMonorepo.at(dir.resolve("other"));
            JsonNode newest = runWithNoise(islet);
            InputStream download = islet.bean(JobService.class)
                    .open(
                            islet.bean(JobService.class)
                                    .get(Caller.LOCAL, id(evicted))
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
            assertThat(digestOf(islet.get(path(unreported) + "/artifact"))).isEqualTo(digest(oldest));
            try (download) {
                assertThat("sha256:" + Sha256.of(download.readAllBytes())).isEqualTo(digest(evicted));
            }
            assertThat(islet.bean(BlobStore.class).totalSize()).isBetween(200_000L, 250L << 10);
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
            assertThat(islet.get("/v1/jobs/" + running + "/sbom").status()).isEqualTo(200);
        }
    }

    @ParameterizedTest
    @OnEachBackend
    void tooManyLogsCostOldLogsAndASignedUrlKeepsItsJob(Backend backend) {
        try (RunningIslet islet = RunningIslet.start(backend.fresh(
                "--islet.retention.interval=1h",
                "--islet.retention.grace=0s",
                "--islet.retention.job-count=1",
                "--islet.retention.artifact-size=0"))) {
            JsonNode older = islet.run(repo.request());
            String signed = islet.post(path(older) + "/signed-url", "")
                    .json()
                    .get("url")
                    .asString();
            repo.changeCore();
            JsonNode newer = islet.run(repo.request());

            islet.bean(JobLogs.class).keepWithin(islet.get(path(newer) + "/log").bytes().length);
            islet.bean(RetentionSweep.class).sweep();

            assertThat(islet.get(path(older) + "/log").text()).contains("no longer kept");
            assertThat(islet.get(path(newer) + "/log").text()).contains("Fetching");
            islet.get(path(newer) + "/artifact").problem(410, "artifact-expired");
            assertThat(digestOf(islet.get(signed.substring(islet.url().length()))))
                    .isEqualTo(digest(older));
        }
    }

    /** A job whose archive has a little over 100,000 bytes. */
    private JsonNode runWithNoise(IsletClient islet) {
        byte[] noise = new byte[100_000];
        new Random(repo.head().hashCode()).nextBytes(noise);
        repo.commit("apps/api/noise.txt", Base64.getEncoder().encodeToString(noise));
        return islet.run(repo.request());
    }
}
