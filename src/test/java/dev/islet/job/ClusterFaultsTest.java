package dev.islet.job;

import static dev.islet.testing.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.Json;
import dev.islet.testing.Backend;
import dev.islet.testing.CallbackReceiver;
import dev.islet.testing.ImageRegistry;
import dev.islet.testing.IsletClient;
import dev.islet.testing.IsletProcess;
import dev.islet.testing.Postgres;
import dev.islet.testing.Programs;
import dev.islet.testing.Relay;
import dev.islet.testing.S3Server;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * One run with builds, pushes and callbacks, in which a node freezes, the storage stops and the registry stalls. The full form has
 * more commits, the default heartbeat, and a minute without storage.
 */
@Tag("full")
class ClusterFaultsTest extends ServiceFixture {
    private static final int COMMITS_A_FAULT = Backend.FULL_SIZE ? 6 : 2;
    private static final Duration OUTAGE = Duration.ofSeconds(Backend.FULL_SIZE ? 60 : 10);
    private static final List<String> REFS = List.of("main", "next");

    private final List<String> jobs = new ArrayList<>();
    private final Map<String, String> heads = new HashMap<>();

    @Test
    void noJobIsLostAndEveryTagAndReceiverEndsAtItsRefsNewestCommit() throws Exception {
        try (ImageRegistry registry = new ImageRegistry();
                Relay images = new Relay(registry.address());
                Relay s3 = new Relay(S3Server.shared().address());
                CallbackReceiver receiver = new CallbackReceiver()) {
            String[] args = Backend.cluster(
                    Postgres.shared().address(),
                    s3.address(),
                    "--islet.jobs.heartbeat=" + (Backend.FULL_SIZE ? "5s" : "2s"),
                    "--islet.jobs.retry-delay=1s",
                    "--islet.images.node-base=" + registry.pushBase("public/node:1", "amd64", "oci", "usr/bin/node"),
                    "--islet.credentials[0].url=http://" + images.address() + "/**",
                    "--islet.credentials[0].username=" + ImageRegistry.USER,
                    "--islet.credentials[0].token=" + ImageRegistry.PASSWORD);
            List<IsletProcess> nodes = atOnce(2, () -> IsletProcess.start(args));
            try (IsletProcess first = nodes.get(0);
                    IsletProcess second = nodes.get(1)) {
                Runnable commits = () -> commitAndSubmit(second, images.address() + "/shop/api:{ref}", receiver);

                commits.run();
                eventually()
                        .until(() -> metric(first, "islet_jobs_running") > 0
                                || jobs.stream()
                                        .allMatch(id -> status(second, id).equals("succeeded")));
                first.signal("STOP");
                commits.run();
                jobs.forEach(second::await);
                first.signal("CONT");

                s3.cut();
                commits.run();
                Thread.sleep(OUTAGE.toMillis());
                s3.restore();

                images.stall();
                commits.run();
                eventually()
                        .until(() -> jobs.stream()
                                .anyMatch(id -> second.get("/v1/jobs/" + id)
                                        .json()
                                        .get("phase")
                                        .asString()
                                        .equals("push")));
                commits.run();
                Thread.sleep(OUTAGE.toMillis() / 4);
                images.restore();

                jobs.forEach(id -> digest(second.await(id)));
                jobs.forEach(receiver::awaitAccepted);
                for (String ref : REFS) {
                    JsonNode deployed = receiver.accepted().stream()
                            .map(delivery -> delivery.json().get("data"))
                            .filter(job -> !job.get("superseded").asBoolean()
                                    && job.at("/request/ref").asString().equals(ref))
                            .reduce((earlier, later) -> later)
                            .orElseThrow();
                    assertThat(deployed.get("commit").asString()).isEqualTo(heads.get(ref));
                    assertThat(registry.digestOf(registry.address() + "/shop/api:" + ref))
                            .isEqualTo(deployed.at("/image/digest").asString());
                }
                System.out.printf("%d jobs succeeded%n", jobs.size());
            }
        }
    }

    /** Each job has a build number of its own, so no two are of one series. */
    private void commitAndSubmit(IsletClient node, String pushTo, CallbackReceiver receiver) {
        for (int i = 0; i < COMMITS_A_FAULT; i++) {
            String ref = REFS.get(i % REFS.size());
            Programs.run(repo.git().dir(), Map.of(), "git checkout -q " + ref + " || git checkout -qb " + ref);
            heads.put(ref, repo.changeCore());
            ObjectNode options = Json.object()
                    .put("buildCommand", "echo built > apps/api/built.txt")
                    .put("build", "always")
                    .put("startCommand", "node .")
                    .put("verify", false)
                    .put("pushTo", pushTo)
                    .put("env", "BUILD=" + jobs.size());
            String request = repo.request("ref", ref, "callbackUrl", receiver.url(), "options", options.toString());
            String key = "job-" + jobs.size();
            jobs.add(id(eventually()
                    .until(() -> node.post("/v1/jobs", request, "Idempotency-Key", key), reply -> reply.status() == 202)
                    .json()));
        }
    }
}
