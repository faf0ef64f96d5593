package dev.islet.git;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.islet.testing.GitServer;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.eclipse.jgit.util.FS;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What each kind of request asks of the git server. */
class FetchCostTest extends MirrorFixture {
    @Test
    void aRepeatIsOneRequestANewCommitTwoAndAKnownIdNone() {
        String first = shop.write("a", "1").commit("first");
        assertThat(requestsFor(() -> commitOf(url(), "main"))).isEqualTo(3);
        int connection = server.requests().get(0).clientPort();

        assertThat(requestsFor(() -> commitOf(url(), "main"))).isEqualTo(1);
        assertThat(server.requests().get(0).body()).contains("ref-prefix refs/heads/main");
        shop.write("a", "2").commit("second");
        assertThat(requestsFor(() -> assertThat(read(url(), "main", "a")).isEqualTo("2")))
                .isEqualTo(2);
        assertThat(server.requests()).extracting(GitServer.Request::clientPort).containsOnly(connection);
        assertThat(requestsFor(() -> commitOf(url(), first))).isZero();

        restart();
        assertThat(requestsFor(() -> assertThat(read(url(), first, "a")).isEqualTo("1")))
                .isZero();
    }

    @Test
    void anOldServerCostsTheSameAfterFirstSight() {
        shop.write("a", "1").commit("first");
        commitOf(url(), "main");
        server.withoutVersion2();
        assertThat(read(url(), "main", "a")).as("a server that drops version 2").isEqualTo("1");

        assertThat(requestsFor(() -> commitOf(url(), "main"))).isEqualTo(1);
        shop.write("a", "2").commit("second");
        assertThat(requestsFor(() -> commitOf(url(), "main"))).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void neitherHistoryNorKnownFilesAreFetched(boolean version2) throws IOException {
        if (!version2) {
            server.withoutVersion2();
        }
        shop.write("gone", noise(1, 500_000)).commit("history");
        shop.write("gone", "")
                .write("lock", noise(2, 100_000))
                .write("other/kept", noise(3, 100_000))
                .commit("first");
        commitOf(url(), "main");
        long firstSight = mirrors().total(GitCounter.FETCHED_BYTES);
        shop.write("lock", noise(2, 100_000) + "one").commit("second");
        shop.write("lock", noise(2, 100_000) + "two").commit("third");

        assertThat(read(url(), "main", "lock")).isEqualTo(noise(2, 100_000) + "two");
        await().until(() -> mirrors().total(GitCounter.FETCHED_BYTES) > firstSight);
        assertThat(firstSight).isBetween(200_000L, 250_000L);
        assertThat(mirrors().total(GitCounter.FETCHED_BYTES) - firstSight).isLessThan(2000);
        assertThat(stored(".idx")).hasSize(2).allSatisfy(index -> shop.git("verify-pack", index.toString()));
    }

    @Test
    void theFileSystemsTimestampsAreNotMeasured() {
        mirrors();

        assertThat(FS.getFileStoreAttributes(temp).getFsTimestampResolution()).isEqualTo(Duration.ofMillis(10));
    }

    @Test
    void callersShareARefCheckButNeverOneThatBeganBeforeThem() throws Exception {
        String old = shop.commit("first");
        commitOf(url(), "main");
        CountDownLatch answered = new CountDownLatch(1);
        CountDownLatch release = new CountDownLatch(1);
        server.requests().clear();
        server.intercept((request, exchange) -> {
            byte[] answer = server.runBackend(request, exchange).readAllBytes();
            answered.countDown();
            release.await();
            exchange.getResponseBody().write(answer);
            return true;
        });
        FutureTask<String> early = waitingCaller("main", () -> false);
        answered.await();
        String pushed = shop.commit("second");
        List<FutureTask<String>> late = IntStream.range(0, 20)
                .mapToObj(n -> waitingCaller("main", () -> false))
                .toList();

        release.countDown();

        assertThat(early.get()).isEqualTo(old);
        for (FutureTask<String> caller : late) {
            assertThat(caller.get()).isEqualTo(pushed);
        }
        assertThat(server.requests()).as("two checks and one fetch").hasSize(3);
    }

    @Test
    void aRequestThatWaitedTakesAnyCheckThatBeganAfterItArrived() {
        String old = shop.commit("first");
        long queued = System.nanoTime();
        commitOf(url(), "main");
        String pushed = shop.commit("second");
        long afterThePush = System.nanoTime();
        server.requests().clear();

        try (Snapshot early = mirrors().open(RepoUrl.parse(url()), "main", queued, () -> false)) {
            assertThat(early.commit()).isEqualTo(old);
            assertThat(server.requests()).isEmpty();
            try (Snapshot late = mirrors().open(RepoUrl.parse(url()), "main", afterThePush, () -> false)) {
                assertThat(late.commit()).isEqualTo(pushed);
                assertThat(late.resolvedAt()).isAfter(early.resolvedAt());
            }
        }
    }

    @Test
    void oneCallersCancellingSpoilsNothingForAnother() throws Exception {
        String commit = shop.commit("first");
        CountDownLatch release = new CountDownLatch(1);
        server.intercept((request, exchange) -> !release.await(1, TimeUnit.MINUTES));
        AtomicBoolean cancelled = new AtomicBoolean();
        FutureTask<String> impatient = waitingCaller(commit, cancelled::get);
        FutureTask<String> patient = waitingCaller(commit, () -> false);

        cancelled.set(true);
        assertThatThrownBy(impatient::get).hasMessageContaining("cancelled");
        release.countDown();

        assertThat(patient.get()).isEqualTo(commit);
        assertThat(mirrors().total(GitCounter.FETCHES)).isEqualTo(1);
    }

    @Test
    void aSilentHostHoldsUpNoOtherHost() throws Exception {
        String commit = shop.commit("first");
        AtomicBoolean over = new AtomicBoolean();
        ExecutorService callers = Executors.newCachedThreadPool();
        try (GitServer silent = GitServer.serving(temp)
                .intercept((request, exchange) -> new CountDownLatch(1).await(1, TimeUnit.HOURS))) {
            // More than the client has connections for all hosts together.
            List<Future<Snapshot>> stuck = IntStream.range(0, 270)
                    .mapToObj(n -> callers.submit(() -> mirrors()
                            .open(RepoUrl.parse(silent.url("repo" + n)), n % 9 == 0 ? commit : "main", over::get)))
                    .toList();
            await().atMost(Duration.ofMinutes(1))
                    .until(() ->
                            mirrors().total(GitCounter.REF_CHECKS) + mirrors().total(GitCounter.FETCHES) == stuck.size()
                                    && silent.requests().size() >= 8);

            assertThat(commitOf(url(), "main")).isEqualTo(commit);
            assertThat(stuck).noneMatch(Future::isDone);
        } finally {
            over.set(true);
            callers.shutdown();
            assertThat(callers.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
            await().ignoreExceptions().until(() -> stored(".git").size() <= 1);
        }
    }

    /** Returns once the caller is waiting for the server, which shows in its polling for cancellation. */
    private FutureTask<String> waitingCaller(String ref, BooleanSupplier cancelled) {
        AtomicBoolean waiting = new AtomicBoolean();
        FutureTask<String> caller = new FutureTask<>(() -> {
            try (Snapshot snapshot = mirrors().open(RepoUrl.parse(url()), ref, () -> {
                waiting.set(true);
                return cancelled.getAsBoolean();
            })) {
                return snapshot.commit();
            }
        });
        new Thread(caller).start();
        await().pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofMinutes(1))
                .untilTrue(waiting);
        return caller;
    }
}
