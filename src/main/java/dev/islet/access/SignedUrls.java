package dev.islet.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.net.Hmac;
import dev.islet.store.SharedKeys;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;

/** URLs that let anyone read one path for a short while. The key is in the database, so every node honours them. */
public record SignedUrls(SharedKeys keys, Duration lifetime, Clock clock) {
    static final String SIGNATURE = "signature";
    static final String EXPIRES = "expires";

    /** @param url the path with its query */
    public record Signed(String url, Instant expiresAt) {}

    public Signed sign(String path) {
        long expires = clock.instant().plus(lifetime).getEpochSecond();
        String query = EXPIRES + "=" + expires + "&" + SIGNATURE + "=" + signature(path, Long.toString(expires));
        return new Signed(path + "?" + query, Instant.ofEpochSecond(expires));
    }

    boolean isValid(String path, String expires, String signature) {
        return Hmac.same(signature, signature(path, expires))
                && clock.instant().isBefore(Instant.ofEpochSecond(Long.parseLong(expires)));
    }

    private String signature(String path, String expires) {
        byte[] signed = (expires.length() + ":" + expires + path).getBytes(UTF_8);
        return HexFormat.of().formatHex(Hmac.sha256(keys.key("signed-urls"), signed));
    }
}
