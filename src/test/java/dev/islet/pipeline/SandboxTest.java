package dev.islet.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.islet.build.BuildLimits;
import dev.islet.build.BuildSettings;
import dev.islet.problem.Problem;
import dev.islet.testing.Programs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Each guard is tried twice: with the sandbox the script must fail, and without it succeed, or the test proves nothing. */
@Tag("full")
class SandboxTest extends BuildFixture {
    private static final Duration PLENTY = Duration.ofMinutes(20);

    private void buildsWith(String script) {
        repo.pack(
                        "app",
                        "`main`: `dist/index.js`, `scripts`: {`build`: `mkdir dist && sh build.sh > dist/index.js`}",
                        "")
                .file("packages/app/build.sh", script)
                .lock();
    }

    private String output() throws IOException {
        return Files.readString(bench.unpack(repo.dir(), "@acme/app", "").resolve("dist/index.js"))
                .strip();
    }

    @Test
    void aScriptCannotReadTheDataFolder() throws IOException {
        Path secret =
                Files.writeString(Files.createDirectories(dir.resolve("data")).resolve("islet.db"), "other jobs");
        buildsWith("cat " + secret + " || echo hidden");
        assertThat(output()).isEqualTo("hidden");

        bench.repository = "another";
        bench.configure(BuildSettings.Sandboxing.OFF, false, PLENTY);
        assertThat(output()).isEqualTo("other jobs");
    }

    @Test
    void theDataFolderStaysHiddenInsideAReadableOne() throws IOException {
        Path secret =
                Files.writeString(Files.createDirectories(dir.resolve("data")).resolve("islet.db"), "other jobs");
        Path shown = Files.writeString(dir.resolve("shown"), "shown ");
        bench.settings = new BuildSettings(
                bench.settings.dir(),
                Programs.TOOLS,
                BuildSettings.Sandboxing.REQUIRED,
                false,
                Map.of("GIVEN", "given"),
                List.of(dir),
                PLENTY);
        buildsWith("cat " + shown + " " + secret + " || echo hidden $GIVEN");
        assertThat(output()).isEqualTo("shown hidden given");
    }

    @Test
    void aScriptSeesNoneOfIsletsEnvironmentAndCannotWriteToSharedFolders() throws IOException {
        buildsWith("env; for dir in /cache /tools/node; do test -d $dir -a ! -w $dir && echo $dir is read-only; done");
        assertThat(output())
                .contains("HOME=/home/islet", "/cache is read-only", "/tools/node is read-only")
                .doesNotContain("=" + System.getenv("HOME") + "\n", dir.toString());
    }

    @Test
    void aScriptCannotReachALoopbackServerUnlessTheOperatorAllowsIt() throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        AtomicInteger requests = new AtomicInteger();
        server.createContext("/", exchange -> {
            requests.incrementAndGet();
            exchange.sendResponseHeaders(204, -1);
            exchange.close();
        });
        server.start();
        try {
            buildsWith("node -e \"fetch('http://127.0.0.1:"
                    + server.getAddress().getPort() + "').then(() => 'reached', () => 'refused').then(console.log)\"");
            assertThat(output()).isEqualTo("refused");
            assertThat(requests).hasValue(0);

            bench.configure(BuildSettings.Sandboxing.REQUIRED, true, PLENTY);
            assertThat(output()).isEqualTo("reached");
        } finally {
            server.stop(0);
        }
    }

    @Test
    void noProcessOutlivesACancelNotEvenADaemon() {
        String seconds = "600." + ProcessHandle.current().pid();
        Supplier<Long> sleepers = () -> ProcessHandle.allProcesses()
                .filter(process -> process.info().commandLine().orElse("").endsWith("sleep " + seconds))
                .count();
        buildsWith("trap '' TERM; (setsid sleep " + seconds + " &); sleep " + seconds);
        bench.cancel = () -> sleepers.get() == 2;

        assertThat(bench.failure(repo.dir(), "@acme/app", "").code()).isEqualTo("cancelled");
        assertThat(sleepers.get()).isZero();
    }

    @Test
    void theTimeLimitEndsABuildByName() {
        buildsWith("sleep 600");
        bench.configure(BuildSettings.Sandboxing.REQUIRED, false, Duration.ofSeconds(2));
        Problem problem = bench.failure(repo.dir(), "@acme/app", "");

        assertThat(problem.code()).isEqualTo("limit-exceeded");
        assertThat(problem.message()).contains("2 s", "islet.limits.build-time");
    }

    @Test
    void theMemoryLimitEndsABuildByName() {
        buildsWith("head -c 320M /dev/zero > /tmp/big; sleep 30");
        bench.settings = new BuildSettings(
                bench.settings.dir(),
                Programs.TOOLS,
                BuildSettings.Sandboxing.REQUIRED,
                false,
                Map.of(),
                List.of(),
                PLENTY,
                new BuildLimits(300 << 20, 100, 1 << 30));
        Problem problem = bench.failure(repo.dir(), "@acme/app", "");

        assertThat(problem.code()).isEqualTo("limit-exceeded");
        assertThat(problem.message()).contains("@acme/app", "300 MiB", "islet.limits.build-memory");
    }

    @Test
    void withoutBubblewrapSharedModeRefusesAndLocalModeSaysSo() {
        buildsWith("echo built");
        bench.bubblewrap = dir.resolve("absent").toString();
        assertThat(bench.failure(repo.dir(), "@acme/app", "").code()).isEqualTo("sandbox-unavailable");
        assertThat(bench.installed()).isFalse();

        bench.configure(BuildSettings.Sandboxing.PREFERRED, false, PLENTY);
        try (PreparedArtifact product = bench.produce(repo.dir(), "@acme/app", "")) {
            assertThat(product.plan().warnings()).extracting(Problem::code).containsExactly("sandbox-unavailable");
        }
    }

    @Test
    void anInstallThatABuildLeftAloneIsReadOnlyUntilTheBuildWritesThere() {
        repo.pack(
                "app",
                "`main`: `dist/index.js`, `scripts`: {`build`: `mkdir dist && sh src/index.js > dist/index.js`}, `devDependencies`: {`lodash`: `4.17.21`}",
                "");
        Programs.run(repo.dir(), Map.of(), "npm install --package-lock-only --no-audit");
        String large = "../../node_modules/lodash";
        Function<String, String> built = script -> {
            repo.file(
                    "packages/app/src/index.js",
                    script + "; test -w " + large + " && echo writable; ls " + large + " | grep -x more || true");
            try (PreparedArtifact product = bench.produce(repo.dir(), "@acme/app", "")) {
                return product.plan().files().stream()
                        .filter(file -> file.path().equals("dist/index.js"))
                        .findFirst()
                        .orElseThrow()
                        .text()
                        .strip();
            }
        };

        assertThat(built.apply(": first")).isEqualTo("writable");
        assertThat(built.apply(": second")).isEmpty();
        assertThat(built.apply("touch " + large + "/more")).isEqualTo("writable\nmore");
        assertThat(built.apply(": fourth")).isEqualTo("writable");
    }
}
