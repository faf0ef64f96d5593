package dev.islet.hook;

import static dev.islet.testing.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.Json;
import dev.islet.testing.IsletClient;
import dev.islet.testing.Reply;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** A hook for main, release branches and version tags, as its owner and its git host use it. */
record TestHook(IsletClient islet, String path, String secret) {
    static TestHook create(IsletClient islet, String repoUrl, String... targets) {
        JsonNode request = Json.object()
                .put("repoUrl", repoUrl)
                .set("refs", Json.array(List.of("main", "release/*", "refs/tags/v*")))
                .set("targets", Json.array(List.of(targets)));
        JsonNode hook = islet.post("/v1/hooks", request.toString()).json();
        return new TestHook(
                islet,
                "/v1/hooks/" + hook.get("id").asString(),
                hook.get("secret").asString());
    }

    TestHook at(IsletClient node) {
        return new TestHook(node, path, secret);
    }

    /** The answer to a push to main. */
    JsonNode push(String commit, String deliveryId) throws Exception {
        String json =
                Json.object().put("ref", "refs/heads/main").put("after", commit).toString();
        return acknowledged(GitHost.GITHUB.message("push", json, secret, deliveryId));
    }

    JsonNode acknowledged(GitHost.Message message) {
        Reply reply = message.sendTo(islet, path);
        assertThat(reply.status()).as(reply.toString()).isEqualTo(202);
        return reply.json();
    }

    JsonNode deliveries() {
        return islet.get(path).json().get("deliveries");
    }

    /** The answer, or if a busy machine left it pending, the delivery that it became. */
    JsonNode settled(JsonNode answer) {
        return !isPending(answer)
                ? answer
                : eventually()
                        .until(
                                () -> deliveries()
                                        .valueStream()
                                        .filter(delivery ->
                                                delivery.get("commit").equals(answer.get("commit")))
                                        .findFirst()
                                        .orElseThrow(),
                                delivery -> !isPending(delivery));
    }

    static boolean isPending(JsonNode delivery) {
        return delivery.get("outcome").asString().equals("accepted")
                && delivery.get("jobs").isEmpty();
    }

    List<JsonNode> jobsOf(JsonNode delivery) {
        return delivery.get("jobs")
                .valueStream()
                .map(id -> islet.await(id.asString()))
                .toList();
    }

    /** Each job's target and status. */
    List<String> results(JsonNode delivery) {
        return jobsOf(delivery).stream()
                .map(job -> job.at("/request/target").asString() + " "
                        + job.get("status").asString())
                .toList();
    }
}
