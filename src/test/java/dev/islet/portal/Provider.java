package dev.islet.portal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpExchange;
import dev.islet.document.Json;
import dev.islet.net.Credential;
import dev.islet.source.Sha256;
import dev.islet.testing.GitServer;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** An OIDC provider on loopback that signs in one person at once, checks the client and PKCE, and gives CI jobs tokens. */
public final class Provider {
    public static final String CLIENT = "islet";
    public static final String SECRET = "client-secret";

    /** What the next sign-in's ID token says, beside or in place of the usual. */
    public volatile Map<String, Object> claims = Map.of();

    private final RSAKey key;
    private final GitServer server = GitServer.serving(Path.of("")).intercept(this::answer);
    private volatile Map<String, String> authorization = Map.of();

    public Provider() throws JOSEException {
        key = new RSAKeyGenerator(2048).keyID("key").generate();
    }

    public String url() {
        return server.origin();
    }

    private boolean answer(GitServer.Request request, HttpExchange exchange) throws Exception {
        Map<String, String> given = parameters(
                request.method().equals("POST")
                        ? request.body()
                        : exchange.getRequestURI().getRawQuery());
        return switch (exchange.getRequestURI().getPath()) {
            case "/.well-known/openid-configuration" -> json(exchange, """
                    {"issuer": "%1$s", "authorization_endpoint": "%1$s/authorize", "token_endpoint": "%1$s/token",
                     "jwks_uri": "%1$s/keys", "subject_types_supported": ["public"]}""".formatted(url()));
            case "/keys" -> json(exchange, new JWKSet(key).toString());
            case "/authorize" -> {
                authorization = given;
                String back = PortalLinks.of(given.get("redirect_uri"), "code", "code", "state", given.get("state"));
                yield GitServer.answer(exchange, 302, "", "Location", back);
            }
            case "/token" -> {
                byte[] proof = Sha256.start().digest(given.get("code_verifier").getBytes(UTF_8));
                boolean valid = Base64.getUrlEncoder()
                                .withoutPadding()
                                .encodeToString(proof)
                                .equals(authorization.get("code_challenge"))
                        && new Credential(CLIENT, SECRET).basic().equals(request.authorization());
                Map<String, Object> all =
                        new HashMap<>(Map.of("nonce", authorization.get("nonce"), "email", "ada@example.com"));
                all.putAll(claims);
                ObjectNode tokens = Json.object()
                        .put("access_token", "a")
                        .put("token_type", "Bearer")
                        .put("id_token", sign(CLIENT, all));
                yield valid ? json(exchange, tokens.toString()) : GitServer.answer(exchange, 401, "");
            }
            case "/ci-token" ->
                json(
                        exchange,
                        Json.object()
                                .put("value", ciToken(given.get("audience")))
                                .toString());
            default -> GitServer.answer(exchange, 404, "");
        };
    }

    public String ciToken(String audience) throws JOSEException {
        return sign(audience, Map.of("repository_owner", "acme"));
    }

    private String sign(String audience, Map<String, Object> more) throws JOSEException {
        JWTClaimsSet.Builder all = new JWTClaimsSet.Builder()
                .issuer(url())
                .audience(audience)
                .subject("someone")
                .issueTime(Date.from(Instant.now()))
                .expirationTime(Date.from(Instant.now().plus(Duration.ofHours(1))));
        more.forEach(all::claim);
        SignedJWT jwt = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.RS256).keyID(key.getKeyID()).build(), all.build());
        jwt.sign(new RSASSASigner(key));
        return jwt.serialize();
    }

    private static boolean json(HttpExchange exchange, String body) throws IOException {
        return GitServer.answer(exchange, 200, body, "Content-Type", "application/json");
    }

    private static Map<String, String> parameters(String query) {
        return Stream.of(Objects.toString(query, "").split("&"))
                .filter(pair -> pair.contains("="))
                .map(pair -> pair.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> URLDecoder.decode(pair[1], UTF_8)));
    }
}
