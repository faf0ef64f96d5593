package dev.islet.pipeline;

import static dev.islet.testing.NodeRepo.BUILT;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.islet.archive.ArtifactFile;
import dev.islet.build.BuildSettings;
import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Problem;
import dev.islet.testing.NodeRepo;
import dev.islet.testing.Programs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.node.ObjectNode;

/** Builds of applications, and their start in the sandbox. */
@Tag("full")
class ApplicationBuildTest extends BuildFixture {
    private static final String SERVER =
            "require('node:http').createServer((request, out) => { %s; out.end() }).listen(process.env.PORT)";
    private static final String COMMITTED = "`main`: `src/index.js`, `scripts`: {`build`: `%s`}";

    private ArtifactPlan plan(String options) {
        try (PreparedArtifact product = bench.produce(repo.dir(), "@acme/app", options)) {
            return product.plan();
        }
    }

    @Test
    void aBuildThatNoEntryPointNeedsMayFailEvenUnderStrict() throws IOException {
        repo.pack("app", COMMITTED.formatted("rm src/index.js; touch half.js; echo broken >&2; exit 1"), "committed")
                .lock();

        ArtifactPlan plan = plan("`strict`: true");

        assertThat(plan.warnings())
                .singleElement()
                .extracting(Problem::describe)
                .asString()
                .contains("optional-build-failed", "broken");
        assertThat(plan.files())
                .extracting(ArtifactFile::path)
                .contains("src/index.js")
                .doesNotContain("half.js");
    }

    @Test
    void suchABuildIsNotRunOutsideTheSandbox() {
        bench.bubblewrap = "no-such-bwrap";
        bench.configure(BuildSettings.Sandboxing.PREFERRED, false, Duration.ofMinutes(1));
        repo.pack("app", COMMITTED.formatted("touch ran"), "").lock();

        assertThat(plan("`strict`: true").warnings())
                .extracting(Problem::code)
                .containsExactly("optional-build-failed");
        assertThat(bench.slow).isFalse();
    }

    @Test
    void theJobsVariablesReachTheBuildAndItsKeyAndModesShip() throws IOException {
        repo.pack("app", COMMITTED.formatted("echo $WORD $NEXT_TELEMETRY_DISABLED > word; chmod +x src/index.js"), "")
                .lock();

        for (String word : List.of("a", "$(b) 'c'")) {
            Path artifact = bench.unpack(repo.dir(), "@acme/app", "`env`: {`WORD`: `" + word + "`}");
            assertThat(artifact.resolve("word")).hasContent(word + " 1");
            assertThat(artifact.resolve("src/index.js")).isExecutable();
        }
    }

    @Test
    void aBuildThatLacksARootToolGetsThemAllAndSurvivesTheirScripts() throws IOException {
        repo.root("`devDependencies`: {`hidden`: `file:vendor/hidden`, `browser`: `file:vendor/browser`}")
                .json("vendor/hidden/package.json", "{`name`: `hidden`, `version`: `1.0.0`}")
                .file("vendor/hidden/index.js", "")
                .json(
                        "vendor/browser/package.json",
                        "{`name`: `browser`, `version`: `1.0.0`, `scripts`: {`postinstall`: `exit 1`}}")
                .pack(
                        "app",
                        BUILT.replace("cp -r", "node src/index.js && cp -r"),
                        "if (process.env.CI) require('hid' + 'den')")
                .lock();

        ArtifactPlan plan = plan("`strict`: true");

        assertThat(plan.files()).extracting(ArtifactFile::path).contains("dist/index.js");
        assertThat(plan.warnings()).extracting(Problem::code).containsExactly("install-scripts-skipped");
    }

    @Test
    void aVersionThatTheRegistryLacksIsNamed() throws IOException {
        HttpServer registry = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        registry.start();
        try {
            repo.pack("app", BUILT, "").lock().pack("app", BUILT + ", `dependencies`: {`gone`: `1.0.0`}", "");
            ObjectNode lockfile = (ObjectNode) Json.parse(
                    Files.readString(repo.dir().resolve("package-lock.json")),
                    Syntax.of("lockfile", CoreCode.INTERNAL_ERROR));
            lockfile.withObjectProperty("packages")
                    .withObjectProperty("packages/app")
                    .putObject("dependencies")
                    .put("gone", "1.0.0");
            lockfile.withObjectProperty("packages")
                    .putObject("node_modules/gone")
                    .put("version", "1.0.0")
                    .put("resolved", "http://127.0.0.1:" + registry.getAddress().getPort() + "/gone.tgz");
            repo.file("package-lock.json", lockfile.toString());

            assertThat(bench.failure(repo.dir(), "@acme/app", "").describe())
                    .contains("package-not-in-registry", "gone.tgz");
        } finally {
            registry.stop(0);
        }
    }

    @Test
    void anInstallThatAnOutageLeftWithoutAnOptionalPackageIsNotKept() throws IOException {
        new NodeRepo(dir.resolve("package")).json("package.json", "{`name`: `fast`, `version`: `1.0.0`}");
        Programs.run(dir, Map.of(), "tar czf fast.tgz package");
        AtomicBoolean down = new AtomicBoolean();
        HttpServer registry = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        registry.createContext("/", exchange -> {
            byte[] tarball = Files.readAllBytes(dir.resolve("fast.tgz"));
            exchange.sendResponseHeaders(down.get() ? 503 : 200, tarball.length);
            exchange.getResponseBody().write(tarball);
            exchange.close();
        });
        registry.start();
        try {
            repo.file(".npmrc", "fetch-retries=0")
                    .pack(
                            "app",
                            COMMITTED.formatted("ls ../../node_modules > built-with")
                                    + ", `optionalDependencies`: {`fast`: `http://127.0.0.1:"
                                    + registry.getAddress().getPort() + "/fast.tgz`}",
                            "");
            Programs.run(
                    repo.dir(), Map.of(), "npm install --package-lock-only --no-audit --cache " + dir.resolve("npm"));
            down.set(true);
            assertThat(bench.unpack(repo.dir(), "@acme/app", "`install`: true").resolve("node_modules/fast"))
                    .doesNotExist();

            down.set(false);
            Path artifact = bench.unpack(repo.dir(), "@acme/app", "`install`: true");

            assertThat(artifact.resolve("node_modules/fast")).exists();
            assertThat(artifact.resolve("built-with")).content().contains("fast");
            bench.unpack(repo.dir(), "@acme/app", "`install`: true");
            assertThat(bench.slow).isFalse();
        } finally {
            registry.stop(0);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '~',
            value = {
                "out.statusCode = 404                                    # ~~                  # true  # ~~",
                "out.statusCode = 500                                    # ~~                  # false # ~~",
                "out.statusCode = request.url == '/up' ? 503 : 200       # `healthPath`: `/up` # false # health-check-failed",
                "require(['@acme', 'hoisted'].join('/'))                 # ~~                  # true  # widened",
                "require(['@acme', 'hoisted'].join('/'))                 # `verify`: false     # false # ~~",
                "require('fs').readFileSync(['..', '..', 'a'].join('/')) # ~~                  # true  # widened,widened",
                "require('fs').readFileSync('service-account.json')      # ~~                  # false # ~~",
            })
    void aBuiltServerIsStartedAndAskedForAPage(String handler, String options, boolean checked, String warning) {
        repo.pack("app", BUILT, SERVER.formatted(handler))
                .pack("hoisted", "`main`: `src/index.js`", "")
                .file("a", "")
                .lock();

        ArtifactPlan plan = plan(options);

        assertThat(plan.start().checked()).isEqualTo(checked);
        assertThat(plan.warnings().stream().map(Problem::code).collect(Collectors.joining(",")))
                .isEqualTo(warning);
    }

    @Test
    void theStartHasNoneOfTheOperatorsVariablesAndNoNetwork() {
        bench.settings = new BuildSettings(
                bench.settings.dir(),
                Programs.TOOLS,
                BuildSettings.Sandboxing.REQUIRED,
                true,
                Map.of("TOKEN", "secret"),
                List.of(),
                Duration.ofMinutes(5));
        String code = "console.log('sees', process.env.TOKEN, Object.keys(require('os').networkInterfaces()).join());";
        repo.pack("app", BUILT, code + SERVER.formatted("")).lock();

        plan("");

        assertThat(bench.log).contains("sees undefined lo");
    }
}
