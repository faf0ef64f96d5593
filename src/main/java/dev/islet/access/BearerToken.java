package dev.islet.access;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.islet.net.UrlPattern;
import dev.islet.source.Sha256;
import java.security.SecureRandom;
import java.text.ParseException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import tools.jackson.databind.node.JsonNodeFactory;

/** A new bearer token. The server's settings hold only its hash; with 256 random bits, a fast hash is enough. */
public record BearerToken(String secret) {
    private static final SecureRandom RANDOM = new SecureRandom();

    public static BearerToken generate() {
        return new BearerToken("islet_" + HexFormat.of().formatHex(randomBytes()));
    }

    /** Enough for any key or secret. */
    public static byte[] randomBytes() {
        byte[] bytes = new byte[32];
        RANDOM.nextBytes(bytes);
        return bytes;
    }

    public String hash() {
        return "sha256:" + Sha256.of(secret);
    }

    /** Who holds a token that was accepted. A JWT is new for each run, so its issuer and subject stand for it. */
    public String holder() {
        try {
            JWTClaimsSet claims = SignedJWT.parse(secret).getJWTClaimsSet();
            return claims.getIssuer() + " " + claims.getSubject();
        } catch (ParseException notAJwt) {
            return hash();
        }
    }

    /**
     * The YAML that makes a server accept this token. Its key is its own, so it can be appended to any file.
     *
     * @throws IllegalArgumentException if a pattern is malformed
     */
    public String settings(String name, List<String> repositories, Permission permission) {
        UrlPattern.parseAll(repositories);
        return """
                islet.access.token.t%s:
                  name: %s
                  hash: %s
                  permission: %s
                  repositories: [%s]
                """.formatted(
                        Sha256.of(secret).substring(0, 12),
                        quoted(name),
                        quoted(hash()),
                        permission.id(),
                        repositories.stream().map(BearerToken::quoted).collect(Collectors.joining(", ")));
    }

    private static String quoted(String text) {
        return JsonNodeFactory.instance.stringNode(text).toString();
    }

    @Override
    public String toString() {
        return "Token[" + hash() + "]";
    }
}
