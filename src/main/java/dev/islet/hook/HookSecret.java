package dev.islet.hook;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.net.Hmac;
import dev.islet.problem.IsletException;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.stream.Stream;

/** A hook's secret, and the ways in which git hosts prove that they know it. Every comparison takes constant time. */
final class HookSecret {
    private static final Duration TOLERANCE = Duration.ofMinutes(5);

    private static final String STANDARD = "whsec_";

    private final String text;
    private final byte[] key;

    /** In the form of Standard Webhooks, which GitLab's signing tokens follow. Other hosts take it as plain text. */
    HookSecret(byte[] key) {
        this(STANDARD + Base64.getEncoder().encodeToString(key));
    }

    HookSecret(String text) {
        this.text = text;
        this.key = text.matches(STANDARD + "([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}(==)?|[A-Za-z0-9+/]{3}=?)?")
                ? Base64.getDecoder().decode(text.substring(STANDARD.length()))
                : text.getBytes(UTF_8);
    }

    String text() {
        return text;
    }

    /** The strongest proof that the message has decides; a weaker one can't make up for it. */
    boolean vouchesFor(PushMessage message, Instant now) {
        String gitea = message.header("X-Forgejo-Signature", "X-Gitea-Signature");
        if (gitea != null) {
            // Of a form, these hosts sign the JSON inside and not the body.
            return Hmac.same(gitea, hex(message.body())) || Hmac.same(gitea, hex(message.payload()));
        }
        // Bitbucket sends SHA-256 under the name that GitHub keeps for SHA-1.
        String hub = message.header("X-Hub-Signature-256", "X-Hub-Signature");
        if (hub != null) {
            return Hmac.same(hub, "sha256=" + hex(message.body()));
        }
        String standard = message.header("webhook-signature");
        if (standard != null) {
            byte[] prefix =
                    (message.header("webhook-id") + "." + message.header("webhook-timestamp") + ".").getBytes(UTF_8);
            String expected = "v1," + Base64.getEncoder().encodeToString(Hmac.sha256(key, prefix, message.body()));
            boolean genuine = Stream.of(standard.split(" ")).anyMatch(signature -> Hmac.same(signature, expected));
            if (genuine) {
                requireRecent(String.valueOf(message.header("webhook-timestamp")), now);
            }
            return genuine;
        }
        String token = message.header("X-Gitlab-Token");
        // Azure DevOps signs nothing.
        String plain = token != null ? token : message.password();
        return plain != null && Hmac.same(plain, text());
    }

    /** The time is signed so that a recorded event can't be played again later. */
    private static void requireRecent(String seconds, Instant now) {
        if (!seconds.matches("\\d{1,18}")
                || Math.abs(Long.parseLong(seconds) - now.getEpochSecond()) > TOLERANCE.toSeconds()) {
            throw new IsletException(
                            HookCode.INVALID_SIGNATURE,
                            "The event's webhook-timestamp is not within " + TOLERANCE.toMinutes()
                                    + " minutes of this server's time.")
                    .withHint("Check the clocks of the git host and of Islet, then have the host send it again.");
        }
    }

    private String hex(byte[] signed) {
        return HexFormat.of().formatHex(Hmac.sha256(text().getBytes(UTF_8), signed));
    }
}
