package dev.islet.registry.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.islet.net.OutboundHttp;
import dev.islet.net.OutboundPolicy;
import dev.islet.problem.IsletException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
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
            RegistrySession session = new RegistrySession(image, http, Optional::empty, () -> false);

            assertThatThrownBy(() -> session.retrying(
                            () -> session.expect(session.send("GET", image.api(""), Map.of(), null), 200)))
                    .isInstanceOf(IsletException.class)
                    .hasMessageContaining("status 429");
        } finally {
            registry.stop(0);
        }
        assertThat(requests).hasValue(expected);
    }
}
