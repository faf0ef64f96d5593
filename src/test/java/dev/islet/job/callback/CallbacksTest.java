package dev.islet.job.callback;

import static dev.islet.testing.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.standardwebhooks.exceptions.WebhookVerificationException;
import dev.islet.job.ServiceFixture;
import dev.islet.store.Database;
import dev.islet.testing.Backend;
import dev.islet.testing.CallbackReceiver;
import dev.islet.testing.OnEachBackend;
import dev.islet.testing.OpenApi;
import dev.islet.testing.RunningIslet;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import tools.jackson.databind.JsonNode;

@ParameterizedClass
@OnEachBackend
class CallbacksTest extends ServiceFixture {
    @AutoClose
    private final CallbackReceiver receiver = new CallbackReceiver();

    private final RunningIslet islet;

    CallbacksTest(Backend backend) throws IOException {
        islet = on(backend);
    }

    @Test
    void aCallbackIsSignedWithItsRepositorysSecret() throws Exception {
        islet.run(repo.request());

        CallbackReceiver.Delivery delivery = receiver.awaitAccepted(submit());

        delivery.verify(secret(repo.query()));
        assertThatThrownBy(() -> delivery.verify(secret(repo.query() + "-other")))
                .isInstanceOf(WebhookVerificationException.class);
        assertThat(OpenApi.faults("JobEvent", delivery.body())).isEmpty();
        assertThat(delivery.json().get("type").asString()).isEqualTo("job.succeeded");
        assertThat(delivery.json().at("/data/unchanged").asBoolean()).isTrue();
    }

    @Test
    void everyKindOfEndIsReported() {
        String failed = submit("target", "nothing");
        islet.await(failed);
        islet.run(repo.request());
        String known = submit("ref", repo.head());
        gitHost.stall();
        String cancelled = submit();
        islet.post("/v1/jobs/" + cancelled + "/cancel", "");

        assertThat(Stream.of(failed, known, cancelled)
                        .map(id -> receiver.awaitAccepted(id).json().get("type").asString()))
                .containsExactly("job.failed", "job.succeeded", "job.cancelled");
    }

    @Test
    void aHeldUpCallbackIsRepeatedAndSaysThatItWasOvertaken() {
        receiver.answerWith(500);
        String id = submit();
        eventually().until(() -> callback(id).path("lastError").asString("").contains("500"));
        repo.changeCore();
        islet.run(repo.request());

        receiver.answerWith(200);

        CallbackReceiver.Delivery accepted = receiver.awaitAccepted(id);
        assertThat(receiver.attempts(id).get(0).json().at("/data/superseded").asBoolean())
                .isFalse();
        assertThat(accepted.json().at("/data/superseded").asBoolean()).isTrue();
        assertThat(receiver.attempts(id))
                .extracting(delivery -> delivery.headers().get("webhook-id"))
                .containsOnly(List.of("msg_" + id));
        eventually().until(() -> callback(id).get("status").asString().equals("delivered"));
    }

    @Test
    void aLaterCommitsCallbackWaitsForTheOneOnItsWay() {
        CompletableFuture<Void> slow = new CompletableFuture<>();
        receiver.beforeAnswer = slow::join;
        String older = submit();
        receiver.awaitAccepted(older);
        receiver.beforeAnswer = () -> {};
        repo.changeCore();
        String newer = submit("options", "{\"env\": \"BUILD=2\"}");
        islet.await(newer);
        receiver.awaitAccepted(submit("target", "other"));

        assertThat(receiver.attempts(newer)).isEmpty();
        slow.complete(null);
        assertThat(receiver.awaitAccepted(newer).json().at("/data/superseded").asBoolean())
                .isFalse();
    }

    @Test
    void forAnOldCallbackTheGitHostIsAskedWhetherTheRefHasMovedOn() {
        receiver.answerWith(500);
        String id = submit();
        eventually().until(() -> !receiver.attempts(id).isEmpty());
        repo.changeCore();
        islet.bean(Database.class).update("update job set finished_at = finished_at - 3600000 where id = ?", id);
        int before = receiver.attempts(id).size();
        eventually().until(() -> receiver.attempts(id).size() > before + 1);
        receiver.answerWith(200);

        assertThat(receiver.awaitAccepted(id).json().at("/data/superseded").asBoolean())
                .isTrue();
    }

    @Test
    void aReceiverThatIsGoneIsNotAskedAgain() {
        receiver.answerWith(410);

        String id = submit();

        eventually().until(() -> callback(id).path("status").asString("").equals("failed"));
        assertThat(receiver.attempts(id)).hasSize(1);
    }

    private String submit(String... fields) {
        return islet.submit(repo.request(Stream.concat(Stream.of("callbackUrl", receiver.url()), Stream.of(fields))
                .toArray(String[]::new)));
    }

    private JsonNode callback(String id) {
        return islet.get("/v1/jobs/" + id).json().path("callback");
    }

    private String secret(String query) {
        return islet.get("/v1/callback-secret?" + query).json().get("secret").asString();
    }
}
