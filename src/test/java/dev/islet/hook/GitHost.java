package dev.islet.hook;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.standardwebhooks.Webhook;
import dev.islet.testing.IsletClient;
import dev.islet.testing.Reply;
import java.net.URLEncoder;
import java.time.Instant;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Sends an event with the headers, encoding and signature of one git host. */
enum GitHost {
    GITHUB,
    GITHUB_FORM,
    GITLAB_TOKEN,
    GITLAB_SIGNED,
    GITEA,
    FORGEJO_FORM;

    record Message(String body, Map<String, String> headers) {
        Reply sendTo(IsletClient islet, String hookPath) {
            String[] pairs = headers.entrySet().stream()
                    .flatMap(header -> Stream.of(header.getKey(), header.getValue()))
                    .toArray(String[]::new);
            return islet.send("POST", hookPath + "/push", body.getBytes(UTF_8), pairs);
        }
    }

    /** @param event as GitHub names it */
    Message message(String event, String json, String secret, String deliveryId) throws Exception {
        boolean form = name().endsWith("_FORM");
        String body = form ? "payload=" + URLEncoder.encode(json, UTF_8) : json;
        String gitlabEvent =
                !event.equals("push") ? "Issue Hook" : json.contains("refs/tags/") ? "Tag Push Hook" : "Push Hook";
        long now = Instant.now().getEpochSecond();
        Map<String, String> headers = new HashMap<>(
                switch (this) {
                    case GITHUB, GITHUB_FORM ->
                        Map.of(
                                "X-GitHub-Event",
                                event,
                                "X-GitHub-Delivery",
                                deliveryId,
                                "X-Hub-Signature-256",
                                "sha256=" + hmac(secret, body));
                    case GITLAB_TOKEN ->
                        Map.of("X-Gitlab-Event", gitlabEvent, "Idempotency-Key", deliveryId, "X-Gitlab-Token", secret);
                    case GITLAB_SIGNED ->
                        Map.of(
                                "X-Gitlab-Event",
                                gitlabEvent,
                                "webhook-id",
                                deliveryId,
                                "webhook-timestamp",
                                "" + now,
                                "webhook-signature",
                                new Webhook(secret).sign(deliveryId, now, body));
                    case GITEA ->
                        Map.of(
                                "X-Gitea-Event",
                                event,
                                "X-Gitea-Delivery",
                                deliveryId,
                                "X-Gitea-Signature",
                                hmac(secret, json));
                    case FORGEJO_FORM ->
                        Map.of(
                                "X-Forgejo-Event",
                                event,
                                "X-Forgejo-Delivery",
                                deliveryId,
                                "X-Forgejo-Signature",
                                hmac(secret, json),
                                "X-GitHub-Event",
                                event,
                                "X-Hub-Signature-256",
                                "sha256=" + hmac(secret, json));
                });
        headers.put("Content-Type", form ? "application/x-www-form-urlencoded" : "application/json");
        return new Message(body, headers);
    }

    static String hmac(String secret, String text) throws Exception {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(secret.getBytes(UTF_8), "HmacSHA256"));
        return HexFormat.of().formatHex(mac.doFinal(text.getBytes(UTF_8)));
    }
}
