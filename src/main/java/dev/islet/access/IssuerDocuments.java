package dev.islet.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.Resource;
import dev.islet.net.HttpReply;
import dev.islet.net.OutboundHttp;
import dev.islet.net.OutboundPolicy;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.time.Duration;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Fetches an OIDC issuer's settings and keys, under the deadlines of any other transfer. */
public final class IssuerDocuments {
    public static final Duration TIMEOUT = Duration.ofSeconds(10);

    private static final OutboundHttp HTTP = new OutboundHttp(OutboundPolicy.open(), TIMEOUT);
    private static final int LARGEST = 1 << 20;

    private IssuerDocuments() {}

    public static JsonNode settingsOf(String issuer) throws IOException {
        return JsonMapper.shared()
                .readTree(fetch(URI.create(issuer.replaceFirst("/$", "") + "/.well-known/openid-configuration")
                                .toURL())
                        .getContent());
    }

    public static JWKSource<SecurityContext> keysAt(String url) throws IOException {
        return JWKSourceBuilder.create(URI.create(url).toURL(), IssuerDocuments::fetch)
                .refreshAheadCache(false)
                .outageTolerant(true)
                .build();
    }

    private static Resource fetch(URL url) throws IOException {
        try (HttpReply reply =
                HTTP.get(URI.create(url.toString()), hop -> Map.of("Accept", "application/json"), () -> false)) {
            if (reply.status() != 200) {
                throw new IOException(url + " answered " + reply.status());
            }
            return new Resource(new String(reply.body().readNBytes(LARGEST), UTF_8), null);
        }
    }
}
