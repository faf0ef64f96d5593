package dev.islet.registry.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.islet.archive.Content;
import dev.islet.archive.oci.ImageBlob;
import dev.islet.net.Credential;
import dev.islet.net.NormalizedUrl;
import dev.islet.net.OutboundHttp;
import dev.islet.net.OutboundPolicy;
import dev.islet.problem.IsletException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegistrySessionTest {
    @ParameterizedTest
    @CsvSource({"3600, 1", "'Fri, 01 Jan 2100 00:00:00 GMT', 1", "'Sat, 01 Jan 2000 00:00:00 GMT', 4", "soon, 4"})
    void aRegistryThatAsksForALongPauseIsNotAskedAgain(String retryAfter, int expected) throws IOException {
        AtomicInteger requests = new AtomicInteger();
        HttpServer registry = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        registry.createContext("/", exchange -> {
            try (exchange) {
                requests.incrementAndGet();
                exchange.getResponseHeaders().set("Retry-After", retryAfter);
                exchange.sendResponseHeaders(429, -1);
            }
        });
        registry.start();
        ImageReference image =
                new ImageReference(false, "127.0.0.1:" + registry.getAddress().getPort(), "shop", "latest", "");

        try (OutboundHttp http = new OutboundHttp(OutboundPolicy.open(), Duration.ofSeconds(30))) {
            RegistrySession session = new RegistrySession(image, "pull", http, Optional::empty, () -> false);

            assertThatThrownBy(() -> session.retrying(
                            () -> session.expect(session.send("GET", image.api(""), Map.of(), null), 200)))
                    .isInstanceOf(IsletException.class)
                    .hasMessageContaining("status 429");
        } finally {
            registry.stop(0);
        }
        assertThat(requests).hasValue(expected);
    }

    @Test
    void aPushAsksForItsWholeScopeAtOnceWithARefreshTokenAndTakesA200() throws IOException {
        List<String> asked = new CopyOnWriteArrayList<>();
        HttpServer registry = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        String address = "127.0.0.1:" + registry.getAddress().getPort();
        registry.createContext("/", exchange -> {
            try (exchange) {
                String body =
                        URLDecoder.decode(new String(exchange.getRequestBody().readAllBytes(), UTF_8), UTF_8);
                boolean forToken = exchange.getRequestURI().getPath().equals("/token");
                if (forToken) {
                    asked.add(exchange.getRequestMethod() + " " + body);
                }
                exchange.getResponseHeaders()
                        .set(
                                "WWW-Authenticate",
                                "Bearer realm=\"http://" + address
                                        + "/token\",service=\"images\",scope=\"repository:shop:pull\"");
                exchange.sendResponseHeaders(
                        forToken
                                        || "Bearer granted"
                                                .equals(exchange.getRequestHeaders()
                                                        .getFirst("Authorization"))
                                ? 200
                                : 401,
                        0);
                exchange.getResponseBody().write("{\"access_token\": \"granted\"}".getBytes(UTF_8));
            }
        });
        registry.start();

        try (ImageRegistries images = new ImageRegistries(
                ImageSettings.withRegistry(""),
                OutboundPolicy.open(),
                place -> Optional.of(new Credential("<token>", "a+b&c")))) {
            images.destination(
                            new PushTemplate(address + "/shop:1", List.of()).sample(),
                            NormalizedUrl.of("file", "", "/shop"),
                            () -> false)
                    .putManifest("1", new ImageBlob(ImageBlob.MANIFEST, "", Content.of("{}")));
        } finally {
            registry.stop(0);
        }
        assertThat(asked)
                .containsExactly(
                        "POST service=images&scope=repository:shop:pull,push&grant_type=refresh_token&client_id=islet&refresh_token=a+b&c");
    }
}
