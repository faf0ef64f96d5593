package dev.islet.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.testing.CallbackReceiver;
import dev.islet.testing.Relay;
import dev.islet.testing.RunningIslet;
import dev.islet.testing.SmallMonorepo;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A host that accepts connections and says nothing holds up only those who need it. */
class SilentHostsTest extends ServiceFixture {
    private static RunningIslet islet;

    @BeforeAll
    static void startWithFewThreads() {
        islet = RunningIslet.start(
                "--server.tomcat.threads.max=4",
                "--islet.jobs.workers=2",
                "--islet.jobs.build-workers=1",
                "--islet.callbacks.workers=1");
    }

    @AfterAll
    static void stop() {
        islet.close();
    }

    @Test
    void requestsForAGitHostHoldNoHttpThread() {
        gitHost.stall();
        List<CompletableFuture<Integer>> waiting = getAtOnce(270, "/v1/packages?" + repo.query());

        assertThat(CompletableFuture.anyOf(waiting.toArray(CompletableFuture[]::new))
                        .join())
                .isEqualTo(503);
        assertThat(islet.get("/actuator/health/liveness").status()).isEqualTo(200);
        assertThat(islet.get("/v1/packages?" + other().query()).status()).isEqualTo(200);
        gitHost.restore();
        assertThat(waiting.stream().map(CompletableFuture::join).filter(status -> status == 200))
                .hasSizeGreaterThanOrEqualTo(256);
    }

    @Test
    void pagesForAGitHostHoldNoHttpThread() {
        String job = id(islet.run(repo.request()));
        gitHost.stall();
        List<CompletableFuture<Integer>> waiting = getAtOnce(12, "/new?from=" + job);

        assertThat(digest(islet.run(other().request()))).isNotEmpty();
        assertThat(waiting).noneMatch(CompletableFuture::isDone);
        gitHost.restore();
        assertThat(waiting.stream().map(CompletableFuture::join)).containsOnly(200);
    }

    @Test
    void manyRepositoriesOfOneGitHostLeaveWorkersForOthers() {
        gitHost.stall();
        List<String> stalled = IntStream.range(0, 40)
                .mapToObj(number -> islet.submit(repo.request("repoUrl", repo.url() + number)))
                .toList();

        assertThat(digest(islet.run(other().request()))).isNotEmpty();
        assertThat(stalled.stream().map(id -> status(islet, id)))
                .containsOnly("running", "queued")
                .filteredOn("running"::equals)
                .hasSizeLessThan(4);
        assertThat(stalled.stream()
                        .map(id -> islet.get("/v1/jobs/" + id + "/log").text()))
                .noneMatch(log -> log.contains("Error"));
        stalled.forEach(id -> islet.post("/v1/jobs/" + id + "/cancel", ""));
    }

    @Test
    void aCallbackReceiverHoldsUpNoOther() throws IOException {
        try (CallbackReceiver receiver = new CallbackReceiver();
                Relay silent = new Relay(URI.create(receiver.url()).getAuthority())) {
            silent.stall();
            String held =
                    "http://" + silent.address() + URI.create(receiver.url()).getPath();
            List<String> stalled = Stream.generate(() -> id(islet.run(repo.request("callbackUrl", held))))
                    .limit(20)
                    .toList();

            receiver.awaitAccepted(id(islet.run(repo.request("callbackUrl", receiver.url()))));

            assertThat(stalled.stream()
                            .map(id -> islet.await(id).at("/callback/attempts").asInt()))
                    .containsOnly(0);
            silent.restore();
            receiver.awaitAccepted(stalled.get(19));
        }
    }

    @Test
    @Tag("full")
    void anInstallThatWaitsForItsRegistryLeavesABuildWorker() throws IOException {
        try (Relay registry = new Relay(URI.create(gitServer.origin()).getAuthority())) {
            registry.stall();
            repo.git().write("apps/api/index.js", "").write("apps/api/package.json", """
                            {"name": "@acme/api", "version": "1.0.0", "dependencies": {"slow": "1.0.0"}}""");
            repo.commit("package-lock.json", """
                    {"name": "root", "lockfileVersion": 3, "packages": {
                      "": {"name": "root", "workspaces": ["apps/*", "packages/*"]},
                      "apps/api": {"name": "@acme/api", "version": "1.0.0", "dependencies": {"slow": "1.0.0"}},
                      "node_modules/@acme/api": {"resolved": "apps/api", "link": true},
                      "node_modules/slow": {"version": "1.0.0", "resolved": "http://%s/slow/-/slow-1.0.0.tgz"}}}
                    """.formatted(registry.address()));
            String stalled = islet.submit(repo.request("options", "{\"install\": true}"));
            awaitLog(islet, stalled, "$ npm ci");

            assertThat(digest(islet.run(other().request("options", "{\"install\": true}"))))
                    .isNotEmpty();
            assertThat(status(islet, stalled)).isEqualTo("running");
            islet.post("/v1/jobs/" + stalled + "/cancel", "");
        }
    }

    private SmallMonorepo other() {
        return SmallMonorepo.at(dir.resolve("other"));
    }

    private static List<CompletableFuture<Integer>> getAtOnce(int count, String path) {
        HttpClient client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        HttpRequest request =
                HttpRequest.newBuilder(URI.create(islet.url() + path)).build();
        return Stream.generate(() -> client.sendAsync(request, HttpResponse.BodyHandlers.discarding())
                        .thenApply(HttpResponse::statusCode))
                .limit(count)
                .toList();
    }
}
