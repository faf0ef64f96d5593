package dev.islet.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.build.Progress;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.document.Syntax;
import dev.islet.job.JobJson;
import dev.islet.net.SecretMask;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.problem.Problem;
import dev.islet.source.Sha256;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import picocli.CommandLine.ParseResult;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The part of the HTTP API that {@code islet submit} and {@code islet affected} use. */
final class ServiceClient {
    private static final Duration ANSWER_TIME = Duration.ofSeconds(60);
    /** For an answer that waits for the git host. */
    private static final Duration FETCH_TIME = Duration.ofMinutes(15);
    /** A job outlives a restart of its server, so following it waits this long for one. */
    private static final int RECONNECTS = 60;

    private static final Set<String> ENDED = Set.of("succeeded", "failed", "cancelled");

    private final String server;
    private final String token;
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(ANSWER_TIME)
            .build();
    private String lastEventId = "0";

    ServiceClient(String server, String token) {
        this.server = (server.contains("://") ? "" : "http://") + server.strip().replaceFirst("/+$", "");
        this.token = token.strip();
    }

    /** For the flag {@code --server} and the environment. */
    static ServiceClient of(ParseResult arguments, Terminal terminal) {
        Map<String, String> environment = terminal.environment();
        return new ServiceClient(
                arguments.matchedOptionValue(
                        "--server", environment.getOrDefault("ISLET_SERVER", "http://127.0.0.1:8080")),
                environment.getOrDefault("ISLET_TOKEN", ""));
    }

    JsonNode submit(ObjectNode request) throws InterruptedException {
        return post(request("/v1/jobs"), request);
    }

    /** The package manager of the monorepo that a job's artifact came from. */
    String managerOf(JsonNode job) throws InterruptedException {
        JsonNode report = answerTo(request("/v1/jobs/" + Json.text(job.path("id")) + "/report"));
        return Json.text(report.path("manager"));
    }

    JsonNode affected(ObjectNode request) throws InterruptedException {
        return post(request("/v1/affected").timeout(FETCH_TIME), request);
    }

    private JsonNode post(HttpRequest.Builder route, ObjectNode request) throws InterruptedException {
        return answerTo(route.header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(JsonWriter.compact(request))));
    }

    private JsonNode answerTo(HttpRequest.Builder request) throws InterruptedException {
        try (InputStream body = send(request)) {
            return parse(new String(body.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw unreachable(e);
        }
    }

    /** Returns the job once it has ended. */
    JsonNode follow(JsonNode submitted, Progress progress) throws InterruptedException {
        for (int failures = 0; ; ) {
            HttpRequest.Builder events = request("/v1/jobs/" + Json.text(submitted.path("id")) + "/events")
                    .header("Last-Event-ID", lastEventId);
            try (BufferedReader stream = new BufferedReader(new InputStreamReader(send(events), UTF_8))) {
                failures = 0;
                Optional<JsonNode> ended = readEvents(stream, progress);
                if (ended.isPresent()) {
                    return ended.get();
                }
            } catch (IOException e) {
                if (++failures > RECONNECTS) {
                    throw unreachable(e);
                }
            }
            Thread.sleep(1000);
        }
    }

    private Optional<JsonNode> readEvents(BufferedReader stream, Progress progress) throws IOException {
        Map<String, String> fields = new HashMap<>();
        String phase = "";
        for (String line = stream.readLine(); line != null; line = stream.readLine()) {
            if (!line.isEmpty()) {
                String[] field = line.split(": ?", 2);
                fields.put(field[0], field.length > 1 ? field[1] : "");
                continue;
            }
            JsonNode data = parse(fields.getOrDefault("data", "{}"));
            lastEventId = fields.getOrDefault("id", lastEventId);
            Json.text(data.path("text")).lines().forEach(progress::log);
            if (ENDED.contains(Json.text(data.path("status")))) {
                return Optional.of(data);
            }
            if (data.has("phase") && !Json.text(data.path("phase")).equals(phase)) {
                phase = Json.text(data.path("phase"));
                progress.log("[" + phase + "]");
                progress.phase(phase);
            }
            fields.clear();
        }
        return Optional.empty();
    }

    /** The file appears only once its digest is right. */
    void download(JsonNode artifact, Path file) throws IOException, InterruptedException {
        Files.createDirectories(file.getParent());
        Path partial = file.resolveSibling("." + file.getFileName() + "." + UUID.randomUUID());
        MessageDigest digest = Sha256.start();
        try {
            String route = "/v1/artifacts/" + Json.text(artifact.path("digest")).replace("sha256:", "");
            try (InputStream body = new DigestInputStream(send(request(route)), digest)) {
                Files.copy(body, partial);
            }
            String found = "sha256:" + Sha256.finish(digest);
            if (!found.equals(Json.text(artifact.path("digest")))) {
                throw new IsletException(
                                CliCode.DIGEST_MISMATCH,
                                "The download is " + found + ", but the job made " + Json.text(artifact.path("digest"))
                                        + ".")
                        .withHint("Nothing was saved. Try again, and check any proxy between here and the server.");
            }
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private HttpRequest.Builder request(String route) {
        try {
            HttpRequest.Builder request =
                    HttpRequest.newBuilder(URI.create(server + route)).timeout(ANSWER_TIME);
            return token.isEmpty() ? request : request.header("Authorization", "Bearer " + token);
        } catch (IllegalArgumentException e) {
            throw unreachable(new IOException("the address or the token is malformed"));
        }
    }

    private InputStream send(HttpRequest.Builder request) throws IOException, InterruptedException {
        HttpResponse<InputStream> response = http.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
        if (response.statusCode() / 100 == 2) {
            return response.body();
        }
        try (InputStream body = response.body()) {
            if (!response.headers().firstValue("Content-Type").orElse("").contains("problem+json")) {
                throw new IOException("it answered HTTP " + response.statusCode());
            }
            Problem problem = JobJson.problem(parse(new String(body.readAllBytes(), UTF_8)));
            if (response.statusCode() == 503) {
                throw new IOException(problem.message());
            }
            throw new IsletException(problem, Fault.INPUT, null);
        }
    }

    private static JsonNode parse(String text) {
        return Json.parse(
                text,
                new Syntax(
                        "The server's answer",
                        CliCode.SERVER_UNREACHABLE,
                        "Check that the address is Islet's.",
                        Limits.DEFAULT.nesting()));
    }

    private IsletException unreachable(IOException cause) {
        String reason = Objects.requireNonNullElse(cause.getMessage(), "nothing answers there");
        return new IsletException(
                        CliCode.SERVER_UNREACHABLE,
                        "Can't reach Islet at " + SecretMask.NONE.apply(server) + ": " + reason + ".",
                        cause)
                .withHint("Start it with \"islet serve\", or name another with --server or ISLET_SERVER.");
    }
}
