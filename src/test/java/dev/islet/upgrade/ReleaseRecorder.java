package dev.islet.upgrade;

import static dev.islet.testing.Eventually.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.problem.CoreCode;
import dev.islet.source.Sha256;
import dev.islet.testing.GitServer;
import dev.islet.testing.IsletClient;
import dev.islet.testing.IsletProcess;
import dev.islet.testing.Postgres;
import dev.islet.testing.Programs;
import dev.islet.testing.Reply;
import dev.islet.testing.Scratch;
import dev.islet.testing.SmallMonorepo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Has a release's jar do some work on each database, and saves what it stored and answered. See docs/testing.md. */
public final class ReleaseRecorder {
    /** A mirror is found by its URL, so the git host has to come back on the same port. */
    static final int GIT_PORT = 28801;

    static final String IDEMPOTENCY_KEY = "deploy-1";

    private static final Path RELEASES = Path.of("src/test/releases");

    private final ObjectNode recording = Json.object();
    private final List<String> paths = new ArrayList<>();
    private final IsletProcess islet;
    private final SmallMonorepo repo;

    private ReleaseRecorder(IsletProcess islet, SmallMonorepo repo) {
        this.islet = islet;
        this.repo = repo;
    }

    /** @param args the runnable jar, and the release's name */
    public static void main(String[] args) throws Exception {
        Path jar = Path.of(args[0]);
        Path release = RELEASES.resolve(args[1]).toAbsolutePath();
        record(jar, release.resolve("sqlite"), "", "sqlite3 islet.db .dump");
        String url = Postgres.shared().createDatabaseUrl();
        // Without psql's own commands and the settings of one server version, JDBC can run it on any.
        String dump = "pg_dump --inserts --no-owner '" + url.substring("jdbc:".length())
                + "' | grep -vE '^(--|\\\\|SET |SELECT pg_catalog.set_config|$)'";
        record(jar, release.resolve("postgresql"), url, dump);
        System.exit(0);
    }

    static List<Path> releases() throws IOException {
        try (Stream<Path> folders = Files.list(RELEASES)) {
            return folders.sorted().toList();
        }
    }

    private static void record(Path jar, Path out, String databaseUrl, String dump) throws Exception {
        Path repos = Scratch.folder("islet-release");
        try (GitServer host = GitServer.onPort(GIT_PORT, repos);
                IsletProcess islet = IsletProcess.ofJar(
                        jar, "--islet.database.url=" + databaseUrl, "--islet.jobs.per-repository=1")) {
            ReleaseRecorder recorder =
                    new ReleaseRecorder(islet, SmallMonorepo.at(repos.resolve("shop"), host.url("shop")));
            recorder.runJobs();
            recorder.pushToAHook();
            recorder.keepAnswers();
            recorder.stopWithAJobQueued(host);
            Files.writeString(
                    Files.createDirectories(out).resolve("recording.json"), recorder.recording.toPrettyString() + "\n");
            Programs.run(
                    islet.dataDir(),
                    Map.of("OUT", out.toString()),
                    dump + " > \"$OUT/database.sql\" && tar czf \"$OUT/files.tgz\" --numeric-owner --owner=0 --group=0"
                            + " --exclude='islet.db*' *");
        } finally {
            Scratch.delete(repos);
        }
    }

    private void runJobs() {
        String first = repo.request();
        JsonNode tgz = islet.run(first, "Idempotency-Key", IDEMPOTENCY_KEY);
        recording.putObject("idempotent").put("request", first).set("id", tgz.get("id"));
        repo.commit("packages/core/index.js", "module.exports = 'café';\n");
        JsonNode zip = islet.run(repo.request("ref", "main", "options", "{\"format\": \"zip\"}"));
        JsonNode failed = islet.run(repo.request("target", "café's"));
        for (JsonNode job : List.of(tgz, zip)) {
            Stream.of("", "/log", "/artifact", "/report", "/why?name=core", "/sbom", "/provenance")
                    .forEach(part -> paths.add(path(job) + part));
            paths.add("/v1/artifacts/" + job.at("/artifact/digest").asString().substring("sha256:".length()));
        }
        paths.addAll(List.of(
                path(zip) + "/diff?base=" + tgz.get("id").asString(),
                path(failed),
                path(failed) + "/log",
                "/v1/jobs?ref=main&status=succeeded",
                "/v1/callback-secret?" + repo.query()));
    }

    private void pushToAHook() {
        JsonNode hook = islet.post(
                        "/v1/hooks",
                        "{\"repoUrl\": \"%s\", \"refs\": [\"main\"], \"targets\": [\"apps/api\"]}"
                                .formatted(repo.url()))
                .json();
        ObjectNode push = recording
                .putObject("push")
                .put("hook", "/v1/hooks/" + hook.get("id").asString())
                .put("secret", hook.get("secret").asString())
                .put("event", "{\"ref\": \"refs/heads/main\", \"after\": \"%s\"}".formatted(repo.head()));
        JsonNode jobs =
                deliver(islet, push, push.get("secret").asString()).json().get("jobs");
        push.set("jobs", jobs);
        JsonNode job = jobs.get(0);
        paths.addAll(List.of(path(islet.await(job.asString())), push.get("hook").asString()));
    }

    private void keepAnswers() {
        ObjectNode answers = recording.putObject("answers");
        paths.forEach(path -> answers.set(path, answer(islet, path)));
    }

    /** One job is interrupted while the git host keeps it waiting. Another, of a mirrored commit, is behind it. */
    private void stopWithAJobQueued(GitServer host) {
        host.requests().clear();
        host.intercept((request, exchange) -> {
            new CountDownLatch(1).await();
            return true;
        });
        recording.put("interrupted", islet.submit(repo.request("ref", "main")));
        eventually().until(() -> !host.requests().isEmpty());
        String queued = islet.submit(repo.request("ref", repo.head(), "target", "other"));
        assertThat(islet.get("/v1/jobs/" + queued).json().get("status").asString())
                .isEqualTo("queued");
        recording.put("queued", queued).put("commit", repo.head());
        islet.stop();
    }

    /** Sends the recorded push as GitLab does, always with the same delivery id. */
    static Reply deliver(IsletClient islet, JsonNode push, String secret) {
        return islet.send(
                "POST",
                push.get("hook").asString() + "/push",
                push.get("event").asString().getBytes(UTF_8),
                "X-Gitlab-Event",
                "Push Hook",
                "Idempotency-Key",
                "push-1",
                "X-Gitlab-Token",
                secret);
    }

    /** JSON without the service's own address, a log as text, and an archive as its type and hash. */
    static JsonNode answer(IsletClient islet, String path) {
        Reply reply = islet.get(path);
        assertThat(reply.status()).as("%s gave %s", path, reply).isEqualTo(200);
        String type = reply.header("Content-Type");
        if (type.contains("json")) {
            String portless = reply.text().replace(islet.url(), "https://islet.example.com");
            return Json.parse(portless, Syntax.of(path, CoreCode.INTERNAL_ERROR));
        }
        return type.startsWith("text/")
                ? Json.object().put("text", reply.text())
                : Json.object().put("type", type).put("sha256", Sha256.of(reply.bytes()));
    }

    private static String path(JsonNode job) {
        return "/v1/jobs/" + job.get("id").asString();
    }
}
