package dev.islet.job;

import static dev.islet.testing.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.source.Sha256;
import dev.islet.testing.Backend;
import dev.islet.testing.GitServer;
import dev.islet.testing.IsletClient;
import dev.islet.testing.Relay;
import dev.islet.testing.Reply;
import dev.islet.testing.RunningIslet;
import dev.islet.testing.SmallMonorepo;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** A repository served over HTTP through a relay, and the words that tests of jobs share. */
public abstract class ServiceFixture {
    private static final Map<Backend, RunningIslet> SERVICES = new EnumMap<>(Backend.class);

    @TempDir
    protected Path dir;

    protected GitServer gitServer;
    protected Relay gitHost;
    protected SmallMonorepo repo;

    /** One long-lived service for each backend. */
    protected static synchronized RunningIslet on(Backend backend) {
        return SERVICES.computeIfAbsent(
                backend,
                key -> key == Backend.SQLITE_AND_DISK ? RunningIslet.shared() : RunningIslet.untilExit(key.fresh()));
    }

    @BeforeEach
    protected void serveRepository() throws IOException {
        String name = "shop-" + UUID.randomUUID();
        gitServer = GitServer.serving(dir);
        URI direct = URI.create(gitServer.url(name));
        gitHost = new Relay(direct.getAuthority());
        repo = SmallMonorepo.at(dir.resolve(name), "http://" + gitHost.address() + direct.getPath());
    }

    @AfterEach
    protected void stopServing() throws Exception {
        gitHost.close();
        gitServer.close();
    }

    protected static String id(JsonNode job) {
        return job.get("id").asString();
    }

    protected static String path(JsonNode job) {
        return "/v1/jobs/" + id(job);
    }

    protected static String digest(JsonNode job) {
        assertThat(job.get("status").asString()).as(job.toString()).isEqualTo("succeeded");
        return job.at("/artifact/digest").asString();
    }

    protected static String digestOf(Reply download) {
        assertThat(download.status()).as(download.toString()).isEqualTo(200);
        return "sha256:" + Sha256.of(download.bytes());
    }

    protected static String status(IsletClient islet, String id) {
        return islet.get("/v1/jobs/" + id).json().get("status").asString();
    }

    protected static void awaitRunning(IsletClient islet, String id) {
        eventually().until(() -> status(islet, id).equals("running"));
    }

    protected static void awaitLog(IsletClient islet, String id, String text) {
        eventually().until(() -> islet.get("/v1/jobs/" + id + "/log").text().contains(text));
    }

    /** Calls it from many threads at once. */
    protected static <T> List<T> atOnce(int count, Supplier<T> call) {
        ExecutorService threads = Executors.newFixedThreadPool(count);
        try {
            List<CompletableFuture<T>> calls = Stream.generate(() -> CompletableFuture.supplyAsync(call, threads))
                    .limit(count)
                    .toList();
            return calls.stream().map(CompletableFuture::join).toList();
        } finally {
            threads.shutdown();
        }
    }

    /** The value of one line of Prometheus's format; 0 before its first count. */
    protected static double metric(IsletClient islet, String series) {
        return islet.get("/actuator/prometheus")
                .text()
                .lines()
                .filter(line -> line.startsWith(series + " "))
                .mapToDouble(line -> Double.parseDouble(line.substring(series.length() + 1)))
                .sum();
    }
}
