package dev.islet.job;

import static dev.islet.testing.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.Json;
import dev.islet.testing.Backend;
import dev.islet.testing.CallbackReceiver;
import dev.islet.testing.IsletClient;
import dev.islet.testing.IsletProcess;
import dev.islet.testing.OnEachBackend;
import dev.islet.testing.Postgres;
import dev.islet.testing.Reply;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import tools.jackson.databind.JsonNode;

/**
 * Nothing is lost: jobs are submitted while nodes are killed with SIGKILL and PostgreSQL crashes. The full form has
 * 1,000 jobs, five kills a node and the default heartbeat.
 */
@Tag("full")
class FaultTest extends ServiceFixture {
    private static final int JOBS = Backend.FULL_SIZE ? 1000 : 40;
    private static final int KILLS_A_NODE = Backend.FULL_SIZE ? 5 : 1;

    private final List<IsletProcess> nodes = new CopyOnWriteArrayList<>();
    private final Map<String, String> commitsByJob = new ConcurrentHashMap<>();
    private final AtomicInteger turn = new AtomicInteger();

    @AfterEach
    void stopNodes() {
        nodes.forEach(IsletProcess::close);
    }

    @ParameterizedTest
    @OnEachBackend
    void everyAcceptedJobEndsAndIsReported(Backend backend) throws Exception {
        String[] args = backend.fresh(
                "--islet.jobs.heartbeat=" + (Backend.FULL_SIZE ? "5s" : "1s"), "--islet.jobs.retry-delay=1s");
        nodes.addAll(atOnce(backend == Backend.POSTGRES_AND_S3 ? 2 : 1, () -> IsletProcess.start(args)));
        List<Runnable> faults = new ArrayList<>();
        for (int i = 0; i < KILLS_A_NODE; i++) {
            nodes.forEach(node -> faults.add(() -> {
                node.kill();
                node.launch();
            }));
        }
        if (backend == Backend.POSTGRES_AND_S3) {
            faults.add(faults.size() / 2, Postgres.shared()::restart);
        }

        try (CallbackReceiver receiver = new CallbackReceiver()) {
            int batch = (JOBS + faults.size() - 1) / faults.size();
            for (int i = 0; i < faults.size(); i++) {
                strike(faults.get(i), i * batch, Math.min(JOBS, (i + 1) * batch), receiver);
            }
            verify(receiver);
        }
    }

    /** The fault comes half-way through a batch, with its last jobs still being submitted. */
    private void strike(Runnable fault, int first, int end, CallbackReceiver receiver) {
        List<String> commits = IntStream.range(first, end)
                .mapToObj(i -> i % 4 == 0 ? repo.changeCore() : repo.head())
                .toList();
        CompletableFuture<Void> submitting = CompletableFuture.runAsync(() -> {
            for (int i = first; i < end; i++) {
                submit(commits.get(i - first), "job-" + i, receiver);
            }
        });
        eventually().until(() -> submitting.isDone() || commitsByJob.size() > (first + end) / 2);
        fault.run();
        submitting.join();
    }

    /** As a careful client does it: again, with the same key, at any node, until one says 202. */
    private void submit(String commit, String key, CallbackReceiver receiver) {
        String request = repo.request("ref", commit, "callbackUrl", receiver.url());
        Reply accepted = ask(node -> node.post("/v1/jobs", request, "Idempotency-Key", key));
        assertThat(accepted.status()).as(accepted.toString()).isEqualTo(202);
        commitsByJob.put(id(accepted.json()), commit);
    }

    private Reply ask(Function<IsletClient, Reply> request) {
        return eventually()
                .ignoreExceptionsInstanceOf(UncheckedIOException.class)
                .until(
                        () -> request.apply(nodes.get(turn.incrementAndGet() % nodes.size())),
                        reply -> reply.status() != 503);
    }

    private void verify(CallbackReceiver receiver) throws Exception {
        assertThat(commitsByJob).hasSize(JOBS);
        String secret = ask(node -> node.get("/v1/callback-secret?" + repo.query()))
                .json()
                .get("secret")
                .asString();
        Map<String, String> digestsByCommit = new HashMap<>();
        int interrupted = 0;
        for (Map.Entry<String, String> accepted : commitsByJob.entrySet()) {
            JsonNode job = ask(node -> node.get("/v1/jobs/" + accepted.getKey(), "Prefer", "wait=500"))
                    .json();
            String digest = digest(job);
            assertThat(job.get("commit").asString()).isEqualTo(accepted.getValue());
            assertThat(digestsByCommit.computeIfAbsent(accepted.getValue(), commit -> digest))
                    .isEqualTo(digest);
            assertThat(digestOf(ask(node -> node.get(path(job) + "/artifact")))).isEqualTo(digest);
            CallbackReceiver.Delivery callback = receiver.awaitAccepted(id(job));
            assertThat(callback.isSignedWith(secret)).isTrue();
            assertThat(digest(callback.json().get("data"))).isEqualTo(digest);
            interrupted += ask(node -> node.get(path(job) + "/log")).text().contains("worker was lost") ? 1 : 0;
        }
        assertThat(Set.copyOf(digestsByCommit.values())).hasSameSizeAs(digestsByCommit.keySet());
        assertThat(allJobIds()).containsExactlyInAnyOrderElementsOf(commitsByJob.keySet());
        System.out.printf(
                "%d jobs on %d nodes succeeded; %d of them had lost a worker%n", JOBS, nodes.size(), interrupted);
    }

    private List<String> allJobIds() {
        List<String> ids = new ArrayList<>();
        String cursor = "";
        do {
            String query = "/v1/jobs?limit=500&cursor=" + cursor;
            JsonNode page = ask(node -> node.get(query)).json();
            page.get("jobs").forEach(job -> ids.add(id(job)));
            cursor = Json.text(page.get("nextCursor"));
        } while (!cursor.isEmpty());
        return ids;
    }
}
