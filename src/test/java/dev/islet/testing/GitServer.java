package dev.islet.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.net.ssl.SSLContext;

/** The real {@code git http-backend} on loopback, serving each repository in a folder under its name. */
public final class GitServer implements AutoCloseable {
    static {
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    private final Path root;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Request> requests = new CopyOnWriteArrayList<>();
    private volatile Interceptor interceptor = (request, exchange) -> false;
    private volatile boolean version2 = true;

    /** @param clientPort tells connections apart */
    public record Request(String method, String path, Headers headers, String body, int clientPort) {
        public String authorization() {
            return headers.getFirst("Authorization");
        }
    }

    public interface Interceptor {
        /** Returns whether it has answered. */
        boolean handle(Request request, HttpExchange exchange) throws Exception;
    }

    private GitServer(Path root, SSLContext tls, int port) throws IOException {
        this.root = root;
        if (tls == null) {
            server = HttpServer.create();
        } else {
            HttpsServer secure = HttpsServer.create();
            secure.setHttpsConfigurator(new HttpsConfigurator(tls));
            server = secure;
        }
        server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 200);
        server.setExecutor(threads);
        server.createContext("/", this::handle);
        server.start();
    }

    public static GitServer serving(Path root) {
        return serving(root, null);
    }

    public static GitServer serving(Path root, SSLContext tls) {
        return serving(root, tls, 0);
    }

    /** For stored data that names its git host. Waits while another test run has the port. */
    public static GitServer onPort(int port, Path root) {
        return Eventually.eventually()
                .ignoreExceptionsInstanceOf(UncheckedIOException.class)
                .until(() -> serving(root, null, port), Objects::nonNull);
    }

    private static GitServer serving(Path root, SSLContext tls, int port) {
        try {
            return new GitServer(root, tls, port);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String origin() {
        return (server instanceof HttpsServer ? "https" : "http") + "://127.0.0.1:"
                + server.getAddress().getPort();
    }

    public String url(String name) {
        return origin() + "/" + name;
    }

    /** The requests so far; clear it to count anew. */
    public List<Request> requests() {
        return requests;
    }

    public GitServer intercept(Interceptor interceptor) {
        this.interceptor = interceptor;
        return this;
    }

    /** Answers 401 to every request without this {@code Authorization} header. */
    public GitServer requiring(String authorization) {
        return intercept(
                (request, exchange) -> !authorization.equals(request.authorization()) && answer(exchange, 401, ""));
    }

    public GitServer withoutVersion2() {
        version2 = false;
        return this;
    }

    /** Sends a whole answer, with headers as pairs of name and value. Returns true, for an {@link Interceptor}. */
    public static boolean answer(HttpExchange exchange, int status, String body, String... headers) throws IOException {
        for (int i = 0; i < headers.length; i += 2) {
            exchange.getResponseHeaders().set(headers[i], headers[i + 1]);
        }
        byte[] bytes = body.getBytes(UTF_8);
        exchange.sendResponseHeaders(status, bytes.length == 0 ? -1 : bytes.length);
        exchange.getResponseBody().write(bytes);
        return true;
    }

    /** ASCII text as one packet of git's protocol. */
    public static String packet(String text) {
        return "%04x%s".formatted(text.length() + 4, text);
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            Request request = new Request(
                    exchange.getRequestMethod(),
                    exchange.getRequestURI().getPath(),
                    exchange.getRequestHeaders(),
                    new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.ISO_8859_1),
                    exchange.getRemoteAddress().getPort());
            requests.add(request);
            if (!interceptor.handle(request, exchange)) {
                runBackend(request, exchange).transferTo(exchange.getResponseBody());
            }
        } catch (Exception e) {
            throw new IOException(e);
        }
    }

    /** Sends git's status and headers, and returns the body that should follow. */
    public InputStream runBackend(Request request, HttpExchange exchange) throws IOException {
        ProcessBuilder backend = GitRepo.command("http-backend").redirectError(ProcessBuilder.Redirect.DISCARD);
        backend.environment()
                .putAll(Map.of(
                        "GIT_PROJECT_ROOT", root.toString(),
                        "GIT_HTTP_EXPORT_ALL", "1",
                        "REQUEST_METHOD", request.method(),
                        "PATH_INFO", request.path(),
                        "QUERY_STRING",
                                Objects.toString(exchange.getRequestURI().getRawQuery(), ""),
                        "CONTENT_TYPE", Objects.toString(request.headers().getFirst("Content-Type"), ""),
                        "HTTP_CONTENT_ENCODING",
                                Objects.toString(request.headers().getFirst("Content-Encoding"), ""),
                        "GIT_PROTOCOL",
                                version2 ? Objects.toString(request.headers().getFirst("Git-Protocol"), "") : ""));
        Process process = backend.start();
        try (OutputStream in = process.getOutputStream()) {
            in.write(request.body().getBytes(StandardCharsets.ISO_8859_1));
        } catch (IOException endedWithoutReading) {
            // It has an answer all the same, such as 404.
        }
        InputStream out = process.getInputStream();
        int status = 200;
        for (String line = line(out); !line.isEmpty(); line = line(out)) {
            String[] header = line.split(": ", 2);
            if (header[0].equals("Status")) {
                status = Integer.parseInt(header[1].substring(0, 3));
            } else if (!header[0].equals("Content-Length")) {
                exchange.getResponseHeaders().add(header[0], header[1]);
            }
        }
        exchange.sendResponseHeaders(status, 0);
        return out;
    }

    private static String line(InputStream in) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = in.read(); next >= 0 && next != '\n'; next = in.read()) {
            line.append((char) next);
        }
        return line.toString().strip();
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
