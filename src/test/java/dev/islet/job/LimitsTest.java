package dev.islet.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.problem.Limits;
import dev.islet.source.Sha256;
import dev.islet.testing.Backend;
import dev.islet.testing.IsletClient;
import dev.islet.testing.IsletProcess;
import dev.islet.testing.Reply;
import dev.islet.testing.SmallMonorepo;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Each limit just past its default, in a service with a 512 MiB heap. The two time limits are lowered, and so is the
 * size of a fetch unless the tests run at full size.
 */
@Tag("full")
class LimitsTest extends ServiceFixture {
    private static final int MIB = 1 << 20;
    private static final int FETCH_MIB = Backend.FULL_SIZE ? 2048 : 65;
    private static final String MANIFEST = "{\"name\": \"other\", \"version\": \"1.0.0\", \"x\": %s}";

    private static IsletProcess islet;

    @BeforeAll
    static void start() {
        islet = Backend.FULL_SIZE
                ? IsletProcess.start()
                : IsletProcess.start("--islet.limits.fetch-size=" + FETCH_MIB + "MB");
    }

    @AfterAll
    static void stop() {
        try (IsletProcess node = islet) {
            assertThat(node.output()).doesNotContain("OutOfMemoryError");
        }
    }

    @Test
    void requestBody() {
        String request = repo.request();

        assertThat(digest(islet.run(pad(request, 64 << 10)))).isNotEmpty();
        assertThat(islet.post("/v1/jobs", pad(request, (64 << 10) + 1)).problem(413, "request-too-large"))
                .contains("64 KiB", "islet.limits.request-size");
    }

    @Test
    void pushEvent() throws IOException {
        String hook = id(islet.post(
                        "/v1/hooks",
                        "{\"repoUrl\": \"" + repo.url() + "\", \"refs\": [\"main\"], \"targets\": [\"core\"]}")
                .json());
        URI uri = URI.create(islet.url());

        try (Socket socket = new Socket(uri.getHost(), uri.getPort())) {
            String head =
                    "POST /v1/hooks/%s/push HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: %d\r\n\r\n";
            socket.getOutputStream().write(head.formatted(hook, 25 * MIB + 1).getBytes(UTF_8));
            socket.shutdownOutput();
            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 413")
                    .contains("islet.limits.push-size");
        }
    }

    @Test
    void queuedJobs() throws SQLException {
        gitHost.stall();
        List<String> ids = new ArrayList<>(
                Stream.generate(() -> islet.submit(repo.request())).limit(4).toList());
        ids.forEach(id -> awaitRunning(islet, id));
        // Copies of a row stand in for 9,999 requests.
        sql("""
                with recursive n(i) as (select 1 union all select i + 1 from n where i < 9999)
                insert into job (id, repo_key, repo_url, target, options, submitted_by, created_at, status, phase, lane)
                select 'copy' || i, 'copy', repo_url, target, options, submitted_by, created_at, 'queued', 'queued', lane
                from n, job where id = '%s'""".formatted(ids.get(0)));
        try {
            ids.add(islet.submit(repo.request()));

            Reply refused = islet.post("/v1/jobs", repo.request());

            assertThat(refused.problem(429, "queue-full")).contains("10000", "islet.limits.queued-jobs");
        } finally {
            sql("delete from job where repo_key = 'copy'");
            gitHost.restore();
        }
        ids.forEach(id -> digest(islet.await(id)));
    }

    @Test
    void fetchSize() throws IOException {
        commitNoise(FETCH_MIB + 1);

        assertRefused(islet, repo.request(), Limits.bytes((long) FETCH_MIB * MIB), "fetch-size");
    }

    @Test
    void fetchTimeAndBuildTime() {
        gitHost.stall();
        try (IsletProcess hasty = IsletProcess.start("--islet.limits.fetch-time=4s", "--islet.limits.build-time=2s")) {
            String build = SmallMonorepo.at(dir.resolve("local"))
                    .request("options", "{\"build\": \"always\", \"buildCommand\": \"sleep 900\"}");

            assertRefused(hasty, repo.request(), "4", "fetch-time");
            assertRefused(hasty, build, "2", "build-time");
        }
    }

    @Test
    void lockfile() throws IOException {
        String lockfile = Files.readString(repo.git().dir().resolve("package-lock.json"));
        repo.commit("package-lock.json", pad(lockfile, 64 * MIB + 1));

        assertRefused(islet, repo.request(), "64 MiB", "lockfile-size");
    }

    @Test
    void manifest() {
        repo.commit("packages/other/package.json", pad(MANIFEST.formatted(1), 4 * MIB));
        digest(islet.run(repo.request("target", "other")));
        repo.commit("packages/other/package.json", pad(MANIFEST.formatted(1), 4 * MIB + 1));

        assertRefused(islet, repo.request("target", "packages/other"), "4 MiB", "manifest-size");
    }

    @Test
    void nesting() {
        repo.commit("packages/other/package.json", MANIFEST.formatted("[".repeat(199) + "]".repeat(199)));
        digest(islet.run(repo.request("target", "other")));
        repo.commit("packages/other/package.json", MANIFEST.formatted("[".repeat(200) + "]".repeat(200)));

        assertRefused(islet, repo.request("target", "packages/other"), "200", "nesting");
    }

    @Test
    void workspacePackages() {
        String member = tree(Stream.of("100644 blob " + blob("{}".getBytes(UTF_8)) + "\tpackage.json"));
        graft("packages", tree(copies(20_000, "040000 tree " + member)));

        assertRefused(islet, repo.request(), "20000", "workspace-packages");
    }

    @Test
    void artifactSize() {
        graft("apps/api/data", tree(copies(2048, "100644 blob " + blob(new byte[MIB]))));

        assertRefused(islet, repo.request(), "2 GiB", "artifact-size");
    }

    @Test
    void artifactFiles() {
        String thousand = tree(copies(1000, "100644 blob " + blob(new byte[1])));
        graft("apps/api/data", tree(copies(500, "040000 tree " + thousand)));

        assertRefused(islet, repo.request(), "500000", "artifact-files");
    }

    @Test
    void buildLog() {
        String command = "echo Its start; yes $(printf %01023d 0) | head -n 10241; echo Its end";
        ObjectNode options = Json.object().put("build", "always").put("buildCommand", command);

        JsonNode job = islet.run(repo.request("options", JsonWriter.compact(options)));

        assertThat(digest(job)).isNotEmpty();
        Reply log = islet.get(path(job) + "/log");
        assertThat(log.bytes().length).isBetween(9 * MIB, 10 * MIB + 1024);
        assertThat(log.text().replace("0".repeat(1023) + "\n", ""))
                .containsSubsequence("\nIts start\n", "10 MiB (islet.limits.log-size)", "\nIts end\n");
    }

    @Test
    void anArchiveStreamsThroughTheHeap() throws IOException {
        byte[] noise = new byte[MIB];
        new Random(1).nextBytes(noise);
        int mebibytes = Backend.FULL_SIZE ? 1024 : 16;
        graft("apps/api/data", tree(copies(mebibytes, "100644 blob " + blob(noise))));

        JsonNode job = islet.run(repo.request());

        MessageDigest hash = Sha256.start();
        try (InputStream in = new DigestInputStream(islet.stream(path(job) + "/artifact"), hash)) {
            assertThat(in.transferTo(OutputStream.nullOutputStream())).isGreaterThan((long) mebibytes * MIB);
        }
        assertThat("sha256:" + Sha256.finish(hash)).isEqualTo(digest(job));
    }

    private static void assertRefused(IsletClient node, String request, String limit, String setting) {
        String words = node.post("/v1/isolate", request).problem(422, "limit-exceeded");
        assertThat(words.replace(",", "")).contains(limit, "islet.limits." + setting);
    }

    private static String pad(String json, int length) {
        return json + " ".repeat(length - json.length());
    }

    private static void sql(String text) throws SQLException {
        try (Connection connection = DriverManager.getConnection(
                        "jdbc:sqlite:" + islet.dataDir().resolve("islet.db") + "?busy_timeout=60000");
                Statement statement = connection.createStatement()) {
            statement.execute(text);
        }
    }

    private void commitNoise(int mebibytes) {
        repo.git().git("config", "core.compression", "0");
        repo.git().git("config", "core.bigFileThreshold", "512k");
        Random random = new Random(1);
        byte[] noise = new byte[MIB];
        graft("noise", tree(IntStream.range(0, mebibytes).mapToObj(i -> {
            random.nextBytes(noise);
            return "100644 blob " + blob(noise) + "\tn" + i;
        })));
    }

    private static Stream<String> copies(int count, String entry) {
        return IntStream.range(0, count).mapToObj(i -> entry + "\tn" + i);
    }

    private String blob(byte[] content) {
        return repo.git().gitWithInput(content, "hash-object", "-w", "--stdin");
    }

    private String tree(Stream<String> entries) {
        return repo.git()
                .gitWithInput(
                        entries.collect(Collectors.joining("\n", "", "\n")).getBytes(UTF_8), "mktree");
    }

    /** Commits a tree at a path. Its files, however many, never touch a disk or an index. */
    private void graft(String path, String tree) {
        String commands = """
                commit refs/heads/main
                committer Test <test@example.com> 0 +0000
                data 0
                from %s
                M 040000 %s %s
                """.formatted(repo.head(), tree, path);
        repo.git().gitWithInput(commands.getBytes(UTF_8), "fast-import", "--quiet");
    }
}
