package dev.islet.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.net.Hmac;
import dev.islet.source.Sha256;
import dev.islet.store.Database;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.security.GeneralSecurityException;
import java.time.Clock;
import java.time.Duration;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import tools.jackson.databind.json.JsonMapper;

/**
 * Browsers that are signed in, known to every node. A session keeps what the user showed, not what it granted, so a
 * token that expires or is taken out of the settings ends its sessions too.
 */
@Component
public record BrowserSessions(AccessControl access, Database database, Clock clock) {
    private static final Duration LIFETIME = Duration.ofHours(12);
    private static final String COOKIE = "islet_session";
    private static final JsonMapper MAPPER = JsonMapper.shared();

    /** A token; or an issuer, with the claims that it made at sign-in. */
    public record Proof(@Nullable String token, String issuer, Map<String, Object> claims) {
        public static Proof ofToken(String token) {
            return new Proof(token, "", Map.of());
        }

        public static Proof ofClaims(String issuer, Map<String, Object> claims) {
            return new Proof(null, issuer, claims);
        }

        @Override
        public String toString() {
            return "Proof[" + issuer + "]";
        }
    }

    /** False if the proof grants nothing. */
    public boolean signIn(Proof proof, HttpServletRequest request, HttpServletResponse response) {
        if (callerWith(proof).isEmpty()) {
            return false;
        }
        forget(request);
        String secret = HexFormat.of().formatHex(BearerToken.randomBytes());
        byte[] encrypted = crypt(Cipher.ENCRYPT_MODE, secret, MAPPER.writeValueAsBytes(proof));
        database.update(
                "insert into portal_session (id, proof, expires_at) values (?, ?, ?)",
                Sha256.of(secret),
                Base64.getEncoder().encodeToString(encrypted),
                clock.millis() + LIFETIME.toMillis());
        StrictCookies.write(request, response, COOKIE, secret, LIFETIME);
        return true;
    }

    public void signOut(HttpServletRequest request, HttpServletResponse response) {
        forget(request);
        StrictCookies.remove(request, response, COOKIE);
    }

    public Optional<Caller> caller(HttpServletRequest request) {
        return StrictCookies.read(request, COOKIE)
                .flatMap(secret -> database.value(
                                String.class,
                                "select proof from portal_session where id = ? and expires_at > ?",
                                Sha256.of(secret),
                                clock.millis())
                        .map(encrypted -> crypt(
                                Cipher.DECRYPT_MODE, secret, Base64.getDecoder().decode(encrypted))))
                .flatMap(json -> callerWith(MAPPER.readValue(json, Proof.class)));
    }

    /** A value that only this browser's own pages can know, if it has a session's cookie. */
    public Optional<String> formSecret(HttpServletRequest request) {
        return StrictCookies.read(request, COOKIE).map(secret -> HexFormat.of().formatHex(derive(secret, "forms")));
    }

    private Optional<Caller> callerWith(Proof proof) {
        return proof.token() != null ? access.byToken(proof.token()) : access.byClaims(proof.issuer(), proof.claims());
    }

    /** Removes this browser's session, and all that have run out. */
    private void forget(HttpServletRequest request) {
        database.update(
                "delete from portal_session where id = ? or expires_at <= ?",
                StrictCookies.read(request, COOKIE).map(Sha256::of).orElse(""),
                clock.millis());
    }

    /** Each key encrypts one message, so a fixed nonce is safe. */
    private static byte[] crypt(int mode, String secret, byte[] input) {
        try {
            Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
            cipher.init(
                    mode, new SecretKeySpec(derive(secret, "proof"), "AES"), new GCMParameterSpec(128, new byte[12]));
            return cipher.doFinal(input);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private static byte[] derive(String secret, String purpose) {
        return Hmac.sha256(secret.getBytes(UTF_8), purpose.getBytes(UTF_8));
    }
}
