package dev.islet.job.callback;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.access.Caller;
import dev.islet.access.Permission;
import dev.islet.git.RepoUrl;
import dev.islet.net.Hmac;
import dev.islet.store.SharedKeys;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import org.springframework.stereotype.Component;

/** Signs as Standard Webhooks specifies. Each repository has its own secret, so no team can forge another's callbacks. */
@Component
public record CallbackSigner(SharedKeys keys) {
    /** In the form that receivers' libraries take. */
    public String secret(Caller caller, RepoUrl repoUrl) {
        caller.require(Permission.SUBMIT, repoUrl);
        return "whsec_" + Base64.getEncoder().encodeToString(key(repoUrl));
    }

    Map<String, String> headers(RepoUrl repoUrl, String messageId, Instant time, String body) {
        String timestamp = Long.toString(time.getEpochSecond());
        byte[] signature = hmac(key(repoUrl), messageId + "." + timestamp + "." + body);
        return Map.of(
                "Content-Type",
                "application/json",
                "webhook-id",
                messageId,
                "webhook-timestamp",
                timestamp,
                "webhook-signature",
                "v1," + Base64.getEncoder().encodeToString(signature));
    }

    private byte[] key(RepoUrl repoUrl) {
        return hmac(keys.key("callbacks"), repoUrl.key());
    }

    private static byte[] hmac(byte[] key, String message) {
        return Hmac.sha256(key, message.getBytes(UTF_8));
    }
}
