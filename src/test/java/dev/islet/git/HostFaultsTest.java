package dev.islet.git;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.problem.CoreCode;
import dev.islet.problem.Fault;
import dev.islet.testing.GitServer;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HostFaultsTest extends MirrorFixture {
    @ParameterizedTest
    @CsvSource({
        "401, REPOSITORY_AUTH_FAILED",
        "403, REPOSITORY_AUTH_FAILED",
        "404, UNKNOWN_REPOSITORY",
        "200, UNKNOWN_REPOSITORY",
        "429, GIT_HOST_UNAVAILABLE",
        "503, GIT_HOST_UNAVAILABLE"
    })
    void aStatusHasTheSameCodeAtFirstSightAndLater(int status, GitCode code) {
        String commit = shop.commit("first");
        AtomicBoolean failing = new AtomicBoolean(true);
        server.intercept((request, exchange) -> failing.get() && GitServer.answer(exchange, status, "<html>"));

        assertFails(code, () -> open(url(), "main"));
        failing.set(false);
        assertThat(commitOf(url(), "main")).isEqualTo(commit);
        failing.set(true);
        assertFails(code, () -> open(url(), "main"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "The token hunter2 needs\nsingle sign-on.",
                "{\"message\": \"The token hunter2 needs single sign-on.\"}"
            })
    void anErrorQuotesTheHostsExplanation(String body) {
        credentials = token(url(), "hunter2");
        server.intercept((request, exchange) -> GitServer.answer(exchange, 403, body));

        assertFails(GitCode.REPOSITORY_AUTH_FAILED, () -> open(url(), "main"))
                .contains("HTTP 403 and said \"The token *** needs single sign-on.\"");
    }

    @Test
    void aHostThatGivesUpOnAPackIsQuoted() {
        shop.commit("first");
        server.intercept((request, exchange) -> request.body().contains("want")
                && GitServer.answer(
                        exchange,
                        200,
                        GitServer.packet("packfile\n") + GitServer.packet("\3out of memory"),
                        "Content-Type",
                        "application/x-git-upload-pack-result"));

        assertFails(GitCode.GIT_HOST_UNAVAILABLE, () -> open(url(), "main"))
                .contains("the server said", "out of memory");
    }

    @Test
    void aShortRetryAfterIsWaitedOut() {
        String commit = shop.commit("first");
        List<Instant> asked = new CopyOnWriteArrayList<>();
        server.intercept((request, exchange) -> asked.add(Instant.now())
                && asked.size() == 1
                && GitServer.answer(exchange, 429, "", "Retry-After", "1"));

        assertThat(commitOf(url(), "main")).isEqualTo(commit);
        assertThat(asked.get(1)).isAfterOrEqualTo(asked.get(0).plusSeconds(1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"600", "Fri, 31 Dec 2100 23:59:59 GMT"})
    void aLongRetryAfterFailsAtOnceAndSparesTheHost(String header) {
        String commit = shop.commit("first");
        server.intercept((request, exchange) ->
                request.authorization() == null && GitServer.answer(exchange, 503, "Back soon", "Retry-After", header));

        assertFails(GitCode.GIT_HOST_UNAVAILABLE, () -> open(url(), "main")).contains("Back soon", "no requests until");
        assertFails(GitCode.GIT_HOST_UNAVAILABLE, () -> open(server.url("other"), "main"));
        assertThat(server.requests()).hasSize(1);
        assertThat(commitOf(url().replace("://", "://me:typed@"), "main"))
                .as("another account")
                .isEqualTo(commit);
    }

    @Test
    void aHostThatAlwaysSaysRetryIsGivenUpOn() {
        server.intercept((request, exchange) -> GitServer.answer(exchange, 429, "", "Retry-After", "0"));

        assertFails(GitCode.GIT_HOST_UNAVAILABLE, () -> open(url(), "main")).contains("HTTP 429");
        assertThat(server.requests()).hasSize(3);
    }

    @Test
    void aPackThatBreaksOffIsAPassingFaultAndCostsNothingThatWasThere() throws IOException {
        String first = shop.commit("first");
        commitOf(url(), "main");
        shop.write("file", noise(1, 200_000)).commit("second");
        server.intercept((request, exchange) -> {
            byte[] answer = server.runBackend(request, exchange).readAllBytes();
            exchange.getResponseBody().write(answer, 0, Math.min(answer.length, 100_000));
            return true;
        });

        assertFails(GitCode.GIT_HOST_UNAVAILABLE, () -> open(url(), "main")).contains("ended early");
        assertThat(GitCode.GIT_HOST_UNAVAILABLE.fault()).isEqualTo(Fault.UPSTREAM);
        assertThat(stored(".pack")).hasSize(1);
        assertThat(requestsFor(() -> commitOf(url(), first))).isZero();
        server.intercept((request, exchange) -> false);
        assertThat(read(url(), "main", "file")).isEqualTo(noise(1, 200_000));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFetchPastTheSizeLimitNamesIt(boolean local) throws IOException {
        fetchSize = 64 << 10;
        String url = local ? shop.dir().toString() : url();
        String fits =
                shop.write("a", noise(1, 30_000)).write("b", noise(2, 30_000)).commit("fits");
        shop.write("c", noise(3, 5000)).commit("too much");

        assertFails(CoreCode.LIMIT_EXCEEDED, () -> open(url, "main")).contains("64 KiB", "islet.limits.fetch-size");
        assertThat(stored(".git")).isEmpty();
        assertThat(commitOf(url, fits)).isEqualTo(fits);
    }

    @Test
    void aSilentServerRunsIntoTheTimeLimit() {
        fetchTime = Duration.ofMillis(300);
        server.intercept((request, exchange) -> new CountDownLatch(1).await(1, TimeUnit.HOURS));

        assertFails(CoreCode.LIMIT_EXCEEDED, () -> open(url(), "main")).contains("300 ms", "islet.limits.fetch-time");
    }

    @Test
    void aCancelledFetchDoesNotHoldUpTheNext() {
        String commit = shop.commit("first");
        AtomicBoolean stalled = new AtomicBoolean();
        server.intercept((request, exchange) -> request.body().contains("want")
                && !stalled.getAndSet(true)
                && new CountDownLatch(1).await(1, TimeUnit.HOURS));

        assertFails(CoreCode.CANCELLED, () -> mirrors().open(RepoUrl.parse(url()), "main", stalled::get));
        assertThat(commitOf(url(), "main")).isEqualTo(commit);
    }
}
