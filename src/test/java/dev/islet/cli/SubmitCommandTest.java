package dev.islet.cli;

import static dev.islet.cli.CommandRun.islet;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.problem.CoreCode;
import dev.islet.source.Sha256;
import dev.islet.testing.GitRepo;
import dev.islet.testing.NodeRepo;
import dev.islet.testing.Programs;
import dev.islet.testing.RunningIslet;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class SubmitCommandTest {
    @TempDir
    Path dir;

    private CommandRun submit(String... args) {
        GitRepo git = GitRepo.create(dir.resolve("repo"));
        new NodeRepo(git.dir()).pack("app", NodeRepo.BUILT, "console.log(1)").lock();
        git.commit("first");
        return islet(
                dir,
                Map.of("ISLET_SERVER", RunningIslet.shared().url()),
                Stream.concat(Stream.of("submit", "repo"), Stream.of(args)).toArray(String[]::new));
    }

    private static JsonNode json(CommandRun run) {
        return Json.parse(run.out(), Syntax.of("the output", CoreCode.INVALID_CONFIG));
    }

    @Test
    void showsProgressAndDownloadsWhatTheJobMade() throws IOException {
        CommandRun run = submit("@acme/app", "--json", "-o", "out/app.zip", "--format", "zip")
                .succeeded();

        assertThat(run.err()).contains("Building @acme/app");
        assertThat(json(run).path("file").asString())
                .isEqualTo(dir.resolve("out/app.zip").toString());
        assertThat(json(run).at("/artifact/digest").asString())
                .isEqualTo("sha256:" + Sha256.of(Files.readAllBytes(dir.resolve("out/app.zip"))));
        assertThat(Programs.run(dir, Map.of(), "unzip -p out/app.zip dist/index.js"))
                .isEqualTo("console.log(1)");
    }

    @Test
    void aFailedJobExitsNonZeroWithItsError() {
        CommandRun run = submit("@acme/ap", "--json").failedWith("unknown-target", "@acme/app");
        assertThat(json(run).at("/error/code").asString()).isEqualTo("unknown-target");
    }

    @Test
    void keepsNoDownloadWithAnotherDigestAndSaysWhenNothingAnswers() throws IOException {
        String job = "{\"id\":\"1\",\"status\":\"succeeded\",\"artifact\":{\"digest\":\"sha256:" + Sha256.of("right")
                + "\",\"fileName\":\"a.tgz\"}}";
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            String path = exchange.getRequestURI().getPath();
            String body = path.endsWith("/jobs")
                    ? job
                    : path.endsWith("/events") ? "event:job\ndata:" + job + "\n\n" : "wrong";
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(body.getBytes(UTF_8));
            exchange.close();
        });
        server.start();
        String[] args = {
            "submit",
            "https://git.example.com/shop",
            "api",
            "--json",
            "--server",
            "127.0.0.1:" + server.getAddress().getPort()
        };
        try {
            islet(dir, args).failedWith("digest-mismatch");
            assertThat(dir).isEmptyDirectory();
        } finally {
            server.stop(0);
        }
        assertThat(json(islet(dir, args).failedWith("islet serve"))
                        .at("/error/code")
                        .asString())
                .isEqualTo("server-unreachable");
    }
}
