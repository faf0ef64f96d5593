package dev.islet.hook;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A request from a git host, with its body exactly as it arrived. */
final class PushMessage {
    private static final String[] EVENT_HEADERS = {
        "X-Forgejo-Event", "X-Gitea-Event", "X-GitHub-Event", "X-Gitlab-Event", "X-Event-Key"
    };
    private static final String BITBUCKET_PING = "diagnostics:ping";
    private static final String AZURE_PUSH = "git.push";
    private static final String BASIC = "Basic ";
    private static final String FORM_FIELD = "payload=";
    private static final int LONGEST_EVENT = 60;

    private final Function<String, @Nullable String> headers;
    private final byte[] body;
    /** Parsed late: not before the sender has proved itself. */
    private @Nullable PushPayload parsed;

    PushMessage(Function<String, @Nullable String> headers, byte[] body) {
        this.headers = headers;
        this.body = body;
    }

    /** The first of these headers that has a value. A host without a secret may send an empty signature. */
    @Nullable
    String header(String... names) {
        for (String name : names) {
            String value = headers.apply(name);
            if (value != null && !value.isBlank()) {
                return value.strip();
            }
        }
        return null;
    }

    /** The password of Basic authentication, whatever the user name. */
    @Nullable
    String password() {
        String header = header("Authorization");
        if (header == null || !header.regionMatches(true, 0, BASIC, 0, BASIC.length())) {
            return null;
        }
        try {
            String login = new String(
                    Base64.getDecoder().decode(header.substring(BASIC.length()).strip()), UTF_8);
            return login.substring(login.indexOf(':') + 1);
        } catch (IllegalArgumentException malformed) {
            return null;
        }
    }

    /** Azure DevOps alone names it in the body. */
    String event() {
        String header = header(EVENT_HEADERS);
        String event = header != null ? header : json().text("eventType");
        return event.isEmpty() ? "unnamed" : event.substring(0, Math.min(event.length(), LONGEST_EVENT));
    }

    boolean isPing() {
        return event().equals("ping")
                || event().equals(BITBUCKET_PING)
                || (event().equals(AZURE_PUSH) && json().isAzureTest());
    }

    /** Bitbucket Data Center's "Test connection" may come unsigned though a secret is set. */
    boolean isUnsignedBitbucketPing() {
        return BITBUCKET_PING.equals(header(EVENT_HEADERS)) && header("X-Hub-Signature", "Authorization") == null;
    }

    /** None unless the event is a push. */
    List<RefUpdate> updates() {
        return switch (event()) {
            case "push", "Push Hook", "Tag Push Hook" -> json().singleUpdate();
            case "repo:push" -> json().bitbucketCloudUpdates();
            case "repo:refs_changed" -> json().bitbucketDataCenterUpdates();
            case AZURE_PUSH -> json().azureUpdates();
            default -> List.of();
        };
    }

    /** The same for a delivery and its retries. */
    @Nullable
    String deliveryId() {
        return switch (event()) {
            case "repo:push" -> header("X-Request-UUID");
            // Proxies add this header too, so it counts for no other host.
            case "repo:refs_changed" -> header("X-Request-Id");
            case AZURE_PUSH -> json().text("id").isEmpty() ? null : json().text("id");
            default ->
                header(
                        "X-Forgejo-Delivery",
                        "X-Gitea-Delivery",
                        "X-GitHub-Delivery",
                        "webhook-id",
                        "Idempotency-Key",
                        "X-Gitlab-Event-UUID");
        };
    }

    byte[] body() {
        return body;
    }

    /** The JSON: the body, or the one field of a form. */
    byte[] payload() {
        int skipped = FORM_FIELD.length();
        if (body.length < skipped || !new String(body, 0, skipped, UTF_8).equals(FORM_FIELD)) {
            return body;
        }
        try {
            return URLDecoder.decode(new String(body, skipped, body.length - skipped, UTF_8), UTF_8)
                    .getBytes(UTF_8);
        } catch (IllegalArgumentException malformed) {
            return body;
        }
    }

    private PushPayload json() {
        if (parsed == null) {
            parsed = new PushPayload(payload());
        }
        return parsed;
    }
}
