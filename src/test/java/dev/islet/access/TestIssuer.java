package dev.islet.access;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.islet.testing.GitServer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;

/** An OIDC issuer on loopback that signs tokens like those of a CI job. */
final class TestIssuer {
    private final RSAKey key = newKey("current");
    private final GitServer server = GitServer.serving(Path.of(""))
            .intercept((request, exchange) -> switch (request.path()) {
                case "/.well-known/openid-configuration" ->
                    GitServer.answer(exchange, 200, "{\"jwks_uri\": \"" + url() + "/keys\"}");
                case "/keys" -> GitServer.answer(exchange, 200, new JWKSet(key).toString());
                default -> GitServer.answer(exchange, 503, "");
            });

    String url() {
        return server.origin();
    }

    JWTClaimsSet.Builder claims() {
        return new JWTClaimsSet.Builder()
                .issuer(url())
                .audience("islet")
                .subject("repo:acme/shop:ref:refs/heads/main")
                .expirationTime(in(Duration.ofHours(1)))
                .claim("repository", "acme/shop")
                .claim("repository_owner", "acme")
                .claim("ref", "refs/heads/main");
    }

    static Date in(Duration time) {
        return Date.from(Instant.now().plus(time));
    }

    String sign(JWTClaimsSet.Builder claims) {
        return sign(claims, key);
    }

    static String sign(JWTClaimsSet.Builder claims, RSAKey key) {
        return sign(claims, key, null);
    }

    String signAs(String type) {
        return sign(claims(), key, new JOSEObjectType(type));
    }

    private static String sign(JWTClaimsSet.Builder claims, RSAKey key, JOSEObjectType type) {
        SignedJWT jwt = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.RS256)
                        .type(type)
                        .keyID(key.getKeyID())
                        .build(),
                claims.build());
        try {
            jwt.sign(new RSASSASigner(key));
        } catch (JOSEException e) {
            throw new IllegalStateException(e);
        }
        return jwt.serialize();
    }

    static RSAKey newKey(String id) {
        try {
            return new RSAKeyGenerator(2048).keyID(id).generate();
        } catch (JOSEException e) {
            throw new IllegalStateException(e);
        }
    }
}
