package dev.islet.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.app.AppStart;
import dev.islet.document.ContentCache;
import dev.islet.registry.image.ImageSettings;
import dev.islet.testing.DebianBase;
import dev.islet.testing.ImageRegistry;
import dev.islet.testing.NodeRepo;
import dev.islet.testing.Programs;
import dev.islet.testing.RunningImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Images on a real Debian, checked there and then started as an engine would. */
@Tag("full")
class ImageTest {
    private static final String SERVER =
            "require('http').createServer((asked, out) => out.end(String(eval(decodeURIComponent(asked.url.slice(1)))))).listen(process.env.PORT, '127.0.0.1');";

    @TempDir
    static Path caches;

    private static ImageRegistry registry;
    private static Workbench bench;

    @TempDir
    Path dir;

    private NodeRepo repo;

    @BeforeAll
    static void start() throws IOException {
        registry = new ImageRegistry();
        bench = new Workbench(caches);
        String base = registry.push(DebianBase.layout(), "public/debian:1");
        bench.images = new ImageSettings("", base, "", base, Optional.empty());
    }

    @AfterAll
    static void stop() {
        registry.close();
    }

    private void app(String code) {
        repo = new NodeRepo(dir.resolve("repo"))
                .pack("app", "`scripts`: {`start`: `node src/index.js`}", code)
                .lock();
    }

    private RunningImage run(String options, String... variables) throws IOException {
        Path folder = Files.createTempDirectory(dir, "image");
        try (PreparedArtifact product = bench.produce(repo.dir(), "@acme/app", "`format`: `oci`" + options);
                OutputStream out = Files.newOutputStream(folder.resolve("image.tar"))) {
            assertThat(product.plan().start().verdict()).isEqualTo(AppStart.Verdict.ANSWERED);
            product.writeArchive(out, ContentCache.NONE);
        }
        return new RunningImage(folder.resolve("image.tar"), folder, variables);
    }

    private String failure(String options) {
        return bench.failure(repo.dir(), "@acme/app", "`format`: `oci`" + options)
                .describe();
    }

    private void addon(String code, String library) {
        repo.file(
                "addon.c",
                code + " void *napi_register_module_v1(void *env, void *exports) { use(); return exports; }");
        Programs.run(repo.dir(), Map.of(), "gcc -shared -fPIC -w -o packages/app/src/engine.node addon.c " + library);
    }

    @Test
    void aProgramThatTheBaseLacksFailsTheJobUntilItsPackageIsAdded() throws IOException {
        app("const version = require('child_process').execFileSync('jq', ['--version']);" + SERVER);

        assertThat(failure("")).contains("program-missing", "runs jq", "systemPackages");
        try (RunningImage image = run(", `systemPackages`: [`jq`, `fontconfig-config`]")) {
            assertThat(image.get("/version")).startsWith("200 jq-1.");
            assertThat(image.terminate()).isEqualTo(143);
        }

        repo.file("packages/app/README.md", "changed");
        try (PreparedArtifact again =
                bench.produce(repo.dir(), "@acme/app", "`systemPackages`: [`fontconfig-config`, `jq`]")) {
            assertThat(bench.log).noneMatch(line -> line.contains("apt-get"));
            assertThat(again.image().orElseThrow().facts().systemPackages())
                    .anyMatch(url -> url.matches("pkg:deb/debian/libjq1@1.*\\?arch=\\w+&distro=debian-12"))
                    .noneMatch(url -> url.contains("/bash@"));
        }
        assertThat(failure(", `systemPackages`: [`no-such-package`]"))
                .contains("system-packages-failed", "no-such-package");
    }

    @Test
    void aHandlerGetsItsTimeAndTheImageItsSettings() throws IOException {
        app("require('fs').writeFileSync(require('os').homedir() + '/' + process.env.MODE.length, '');"
                + "process.on('SIGTERM', () => setTimeout(() => process.exit(7), 300));" + SERVER);

        try (RunningImage image = run(
                ", `imageEnv`: {`MODE`: `it's $HOME`}, `imageUser`: `node`, `imagePort`: 3000, `imageLabels`: {`org.example.team`: `shop`}")) {
            assertThat(image.get("/process.env.MODE")).isEqualTo("200 it's $HOME");
            assertThat(image.terminate()).isEqualTo(7);
        }
        assertThat(Programs.run(dir, Map.of(), "skopeo inspect --raw --config oci-archive:$(echo image*/image.tar)"))
                .contains("\"3000/tcp\"", "PORT=3000", "\"User\":\"1000:1000\"", "\"org.example.team\":\"shop\"");
        assertThat(failure(", `imageUser`: `stranger`")).contains("base-image-unfit", "stranger");
    }

    @Test
    void itsUserMayNotWriteWhereOnlyRootMay() {
        app("require('fs').mkdirSync('/var/uploads', {recursive: true});" + SERVER);

        assertThat(failure("")).contains("start-failed", "/var/uploads");
    }

    @Test
    void aLibraryThatTheBaseLacksIsNamedWithItsPackageAndOpenSslIsAddedUnasked() throws IOException {
        app(SERVER);
        addon("extern int XML_ExpatVersion(void); int use() { return XML_ExpatVersion(); }", "-l:libexpat.so.1");
        assertThat(failure("")).contains("library-missing", "src/engine.node needs libexpat.so.1", "libexpat1");

        addon("extern int TLS_method(void); int use() { return TLS_method(); }", "-l:libssl.so.3");
        try (RunningImage image = run("")) {
            assertThat(image.get("/typeof%20require('./engine.node')")).isEqualTo("200 object");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"nginx-light", "caddy"})
    void aSiteAnswersADeepLink(String server) throws IOException {
        repo = new NodeRepo(dir.resolve("repo"))
                .pack(
                        "app",
                        "`scripts`: {`build`: `vite build`}, `devDependencies`: {`vite`: `7.1.12`}",
                        "document.title = 1")
                .file("packages/app/index.html", "<p>shop</p><script type=module src=/src/index.js></script>")
                .file("packages/app/public/robots.txt", "none");
        Programs.run(repo.dir(), Map.of(), "npm install --package-lock-only --prefer-offline --no-audit");

        try (RunningImage image = run(", `systemPackages`: [`" + server + "`]")) {
            assertThat(image.get("/orders/7")).startsWith("200").contains("<p>shop</p>");
            assertThat(image.get("/robots.txt")).isEqualTo("200 none");
            assertThat(image.get("/assets/gone.js")).startsWith("404");
            assertThat(image.terminate()).isZero();
        }
    }
}
