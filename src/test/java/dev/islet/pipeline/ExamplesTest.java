package dev.islet.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.archive.Archives;
import dev.islet.document.ContentCache;
import dev.islet.testing.Programs;
import dev.islet.workspace.Family;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Builds each example from its sources and starts it. */
@Tag("full")
class ExamplesTest {
    private static final String GREETING = "Hello, Ada! This greeting is good for 1 minute.";

    @TempDir
    static Path dir;

    private static Workbench bench;
    private static Map<String, String> node;

    @BeforeAll
    static void setUp() throws IOException {
        bench = new Workbench(dir);
        node = bench.tools(Family.BUN, "1.5.0");
    }

    private static Path example(String name) {
        return Path.of("examples", name);
    }

    @Test
    void aFunctionAnswersUnderTheFunctionsFramework() throws IOException {
        Path artifact = bench.unpack(example("functions"), "apps/http", "`platform`: `cloud-run`, `strict`: true");
        Programs.run(artifact, bench.tools(Family.PNPM, "10.34.10"), "pnpm install --frozen-lockfile --prefer-offline");
        int port;
        try (ServerSocket free = new ServerSocket(0)) {
            port = free.getLocalPort();
        }
        Process server = Programs.start(artifact, node, "PORT=" + port + " exec npm start");
        try {
            Awaitility.await().atMost(Duration.ofMinutes(3)).ignoreExceptions().untilAsserted(() -> {
                try (InputStream answer = URI.create("http://127.0.0.1:" + port + "/?name=Ada")
                        .toURL()
                        .openStream()) {
                    assertThat(answer).hasContent(GREETING);
                }
            });
        } finally {
            server.descendants().forEach(ProcessHandle::destroyForcibly);
            server.destroyForcibly();
        }
    }

    @Test
    void aLambdaZipsHandlerRunsWithNoInstall() throws IOException {
        Path folder = Files.createDirectories(dir.resolve("lambda"));
        try (PreparedArtifact product = bench.produce(
                        example("functions"), "apps/lambda", "`platform`: `lambda`, `verify`: true, `strict`: true");
                OutputStream zip = Files.newOutputStream(folder.resolve("function.zip"))) {
            Archives.write(product.plan().files(), product.plan().format(), zip, ContentCache.NONE);
        }
        String invoke =
                "import('./dist/index.js').then((f) => f.handler({ name: 'Ada' })).then((answer) => console.log(answer.body))";

        assertThat(Programs.run(folder, node, "unzip -q function.zip && node -e \"" + invoke + "\""))
                .isEqualTo(GREETING);
        assertThat(folder.resolve("node_modules/typescript")).doesNotExist();
    }

    @Test
    void projectReferencesAndSharedTypesBuildBelowAnotherLanguagesRoot() throws IOException {
        Path artifact = bench.unpack(example("polyglot"), "@polyglot/report", "");

        assertThat(bench.built()).containsExactly("@polyglot/units", "@polyglot/report");
        assertThat(Programs.run(artifact, node, "npm ci --silent && node lib/report.js"))
                .isEqualTo("Oslo: 68 F");
    }

    @Test
    void aBundledSourcePackageKeepsItsThirdPartyDependencies() throws IOException {
        Path artifact = bench.unpack(example("bundled"), "apps/timer", "`install`: true");
        assertThat(Programs.run(artifact, node, "node .")).isEqualTo("2 HOURS");
    }

    @Test
    void bunRunsASourcePackageAsItIs() throws IOException {
        Path artifact = bench.unpack(example("bun"), "apps/clock", "`verify`: true");

        assertThat(bench.built()).isEmpty();
        assertThat(Programs.run(artifact, node, "bun install --frozen-lockfile --silent && bun run --silent start"))
                .isEqualTo("A day has 86400000 ms.");
    }
}
