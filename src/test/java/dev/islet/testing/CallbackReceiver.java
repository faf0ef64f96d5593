package dev.islet.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.standardwebhooks.Webhook;
import com.sun.net.httpserver.HttpServer;
import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.problem.CoreCode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpHeaders;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import tools.jackson.databind.JsonNode;

/** Receives callbacks on loopback. */
public final class CallbackReceiver implements AutoCloseable {
    /** One request, and the status that it got. */
    public record Delivery(Map<String, List<String>> headers, String body, int answer) {
        public JsonNode json() {
            return Json.parse(body, Syntax.of("A callback", CoreCode.INTERNAL_ERROR));
        }

        /** However long ago it came; {@link #verify} refuses one that is five minutes old. */
        public boolean isSignedWith(String secret) throws Exception {
            long timestamp = Long.parseLong(headers.get("webhook-timestamp").get(0));
            String expected = new Webhook(secret).sign(headers.get("webhook-id").get(0), timestamp, body);
            return headers.get("webhook-signature").contains(expected);
        }

        /** With Standard Webhooks' own library. */
        public void verify(String secret) throws Exception {
            new Webhook(secret).verify(body, HttpHeaders.of(headers, (name, value) -> true));
        }
    }

    private final Map<String, List<Delivery>> byJob = new ConcurrentHashMap<>();
    /** Runs before each request is answered. */
    public volatile Runnable beforeAnswer = () -> {};

    private final List<Delivery> inOrder = new CopyOnWriteArrayList<>();
    private final HttpServer server;
    private volatile int answer = 204;

    public CallbackReceiver() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 200);
        server.createContext("/", exchange -> {
            try (exchange) {
                Delivery delivery = new Delivery(
                        exchange.getRequestHeaders(),
                        new String(exchange.getRequestBody().readAllBytes(), UTF_8),
                        answer);
                byJob.computeIfAbsent(delivery.json().at("/data/id").asString(), id -> new CopyOnWriteArrayList<>())
                        .add(delivery);
                beforeAnswer.run();
                inOrder.add(delivery);
                exchange.sendResponseHeaders(delivery.answer(), -1);
            }
        });
        server.setExecutor(Executors.newCachedThreadPool());
        server.start();
    }

    public String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/done";
    }

    public void answerWith(int status) {
        answer = status;
    }

    public List<Delivery> attempts(String jobId) {
        return byJob.getOrDefault(jobId, List.of());
    }

    /** In the order of their answers. */
    public List<Delivery> accepted() {
        return inOrder.stream().filter(delivery -> delivery.answer() < 300).toList();
    }

    public Delivery awaitAccepted(String jobId) {
        return Eventually.eventually()
                .until(
                        () -> attempts(jobId).stream()
                                .filter(delivery -> delivery.answer() < 300)
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
