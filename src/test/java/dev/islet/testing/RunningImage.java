package dev.islet.testing;

import dev.islet.document.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** An image as umoci unpacks it, started as an engine would: its own files, user and command, as process 1. */
public final class RunningImage implements AutoCloseable {
    public final int port = Scratch.freePort();

    private final Process sandbox;

    /** @param variables those that the platform sets, beside the port */
    public RunningImage(Path archive, Path emptyFolder, String... variables) throws IOException {
        Programs.run(
                emptyFolder,
                Map.of(),
                "mkdir layout && tar xf " + archive
                        + " -C layout && umoci unpack --rootless --image layout:latest bundle");
        JsonNode process = JsonMapper.shared()
                .readTree(emptyFolder.resolve("bundle/config.json"))
                .get("process");
        List<String> line = new ArrayList<>(List.of(
                "bwrap",
                "--unshare-user",
                "--uid",
                "1000",
                "--unshare-pid",
                "--as-pid-1",
                "--die-with-parent",
                "--bind",
                "bundle/rootfs",
                "/",
                "--proc",
                "/proc",
                "--dev",
                "/dev",
                "--clearenv",
                "--chdir",
                process.get("cwd").asString()));
        Stream.of(Json.strings(process.get("env")), List.of("PORT=" + port), List.of(variables))
                .flatMap(List::stream)
                .forEach(variable ->
                        Collections.addAll(line, "--setenv", variable.split("=", 2)[0], variable.split("=", 2)[1]));
        line.addAll(Json.strings(process.get("args")));
        Path log = emptyFolder.resolve("log");
        sandbox = new ProcessBuilder(line)
                .directory(emptyFolder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        TestProcesses.awaitStart(sandbox, log, () -> !get("/").isEmpty());
    }

    /** The status and the body. */
    public String get(String path) {
        try {
            HttpResponse<String> reply = HttpClient.newHttpClient()
                    .send(
                            HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                                    .version(HttpClient.Version.HTTP_1_1)
                                    .build(),
                            HttpResponse.BodyHandlers.ofString());
            return reply.statusCode() + " " + reply.body().strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Sends SIGTERM to its first process, and returns the exit code. */
    public int terminate() {
        sandbox.children().forEach(ProcessHandle::destroy);
        Eventually.eventually().until(() -> !sandbox.isAlive());
        return sandbox.exitValue();
    }

    @Override
    public void close() {
        sandbox.destroyForcibly();
    }
}
