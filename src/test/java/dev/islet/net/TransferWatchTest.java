package dev.islet.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransferWatchTest {
    private static final OutboundHttp.Body LARGE = new OutboundHttp.Body(1L << 30, out -> {
        for (int i = 0; i < 1 << 14; i++) {
            out.write(new byte[1 << 16]);
        }
    });

    /** A server that reads nothing, sends this, and then a byte now and then. */
    private static URI dripping(ServerSocket server, String start) {
        Thread thread = new Thread(() -> {
            try (Socket client = server.accept()) {
                client.getOutputStream().write(start.getBytes(UTF_8));
                while (true) {
                    client.getOutputStream().write('x');
                    LockSupport.parkNanos(50_000_000);
                }
            } catch (IOException brokenOff) {
                // As it should be.
            }
        });
        thread.setDaemon(true);
        thread.start();
        return URI.create("http://127.0.0.1:" + server.getLocalPort() + "/");
    }

    @ParameterizedTest
    @CsvSource({
        "false, 'HTTP/1.1 200 OK\r\nSlow: '",
        "false, 'HTTP/1.1 200 OK\r\nContent-Length: 99999\r\n\r\n'",
        "true, ''"
    })
    void aDripOrAStalledWriteEnds(boolean uploads, String start) throws IOException {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                OutboundHttp http = new OutboundHttp(OutboundPolicy.open(), Duration.ofMillis(500))) {
            assertThatThrownBy(() -> {
                        try (HttpReply reply = http.request(
                                "PUT", dripping(server, start), hop -> Map.of(), uploads ? LARGE : null, () -> false)) {
                            reply.body().readAllBytes();
                        }
                    })
                    .hasMessageContaining("too slow");
        }
    }

    @Test
    void aCancelEndsABlockedWrite() throws IOException {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                OutboundHttp http = new OutboundHttp(OutboundPolicy.open(), Duration.ofHours(1))) {
            assertThatThrownBy(() -> http.request("PUT", dripping(server, ""), hop -> Map.of(), LARGE, () -> true))
                    .isInstanceOf(IOException.class);
        }
    }
}
