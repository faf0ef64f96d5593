package dev.islet.cli;

import static dev.islet.cli.CommandRun.islet;
import static dev.islet.testing.NodeRepo.BUILT;
import static dev.islet.testing.NodeRepo.needs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.Islet;
import dev.islet.Isolation;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.plan.Isolator;
import dev.islet.source.Sha256;
import dev.islet.testing.NodeRepo;
import dev.islet.testing.Programs;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IsolateCommandTest {
    @TempDir
    Path dir;

    private NodeRepo repo;
    private Path app;
    private Path isolate;

    @BeforeEach
    void aBuiltWorkingTree() throws IOException {
        repo = new NodeRepo(dir)
                .pack("app", BUILT + ", " + needs("lib"), "")
                .pack("lib", BUILT, "")
                .lock()
                .file("packages/lib/dist/index.js", "module.exports = 'built by hand'")
                .file("packages/app/dist/index.js", "console.log(require('@acme/lib'))");
        // Files may be written within one tick of the file system's clock.
        Instant built = Instant.now();
        Files.setLastModifiedTime(dir.resolve("packages/lib/dist/index.js"), FileTime.from(built));
        Files.setLastModifiedTime(dir.resolve("packages/app/dist/index.js"), FileTime.from(built.plusMillis(1)));
        app = dir.resolve("packages/app");
        isolate = app.resolve("isolate");
    }

    @Test
    void packsTheWorkingTreesOwnBuildAndNeverAnEarlierArtifact() throws IOException {
        islet(app, "isolate").succeeded();
        Files.writeString(isolate.resolve("stale"), "");
        islet(app, "isolate", "-o", "second").succeeded();
        islet(app, "isolate").succeeded();

        assertThat(isolate.toFile().list())
                .contains("dist", "package-lock.json")
                .doesNotContain("stale", "isolate", "second");
        assertThat(app.resolve("second/isolate")).doesNotExist();
        assertThat(Programs.run(isolate, Map.of(), "npm ci --silent --offline && node ."))
                .isEqualTo("built by hand");
    }

    @ParameterizedTest
    @ValueSource(strings = {"@acme/app", "./packages/app/", "packages\\app", "--target-package-path=packages/app"})
    void takesTheTargetFromTheRoot(String target) {
        islet(dir, "isolate", target).succeeded();
        assertThat(isolate.resolve("packages/lib/dist/index.js")).exists();
    }

    @Test
    void flagsWinOverTheRootsConfig() {
        repo.json(
                "isolate.config.json",
                "{`targetPackagePath`: `packages/app`, `isolateOutDir`: `out`, `strict`: true, `extraFiles`: [`absent`]}");
        islet(dir, "isolate").failedWith("strict-warning");

        CommandRun run = islet(dir, "isolate", "--strict=false", "-p", "build", "--log-level", "error")
                .succeeded();
        assertThat(app.resolve("out/package.json")).content().contains("cp -r src dist");
        assertThat(run.err()).isEmpty();
    }

    @Test
    void neverClearsAFolderThatItDidNotMake() {
        repo.file("packages/app/isolate/notes.txt", "mine");
        islet(app, "isolate").failedWith("output-not-islets");
        islet(app, "isolate", "--isolate-dir-name", ".").failedWith("output-not-islets");
        assertThat(isolate.resolve("notes.txt")).hasContent("mine");
    }

    @Test
    void aFailedRunLeavesTheLastArtifact() {
        islet(app, "isolate").succeeded();
        repo.file("packages/lib/package.json", "{");
        islet(app, "isolate").failedWith("invalid-manifest", "packages/lib/package.json");
        assertThat(isolate.resolve("dist/index.js")).exists();
    }

    @Test
    void aFormatGivesTheSameArchiveAsTheJavaApi() throws IOException {
        islet(app, "isolate", "--format", "zip").succeeded();

        try (Isolation isolation = Islet.at(dir).isolate("@acme/app", Options.NONE.with(Option.FORMAT, "zip"))) {
            assertThat(isolation.writeArchive(OutputStream.nullOutputStream()))
                    .isEqualTo("sha256:" + Sha256.of(Files.readAllBytes(isolate.resolve("artifact.zip"))));
        }
    }

    @Test
    void buildsWithTheVariablesThatItIsGiven() {
        repo.file("packages/app/make.sh", "mkdir dist; echo $STAGE $REGION $OTHER > dist/index.js");
        islet(
                        app,
                        Map.of("REGION", "eu", "OTHER", "secret"),
                        "isolate",
                        "--build-command",
                        "cd packages/app && sh make.sh",
                        "--build-env",
                        "STAGE=prod",
                        "--build-env",
                        "REGION")
                .succeeded();
        assertThat(isolate.resolve("dist/index.js")).hasContent("prod eu");
    }

    @Test
    void explainsMistakes() {
        assertThat(islet(app, "isolate", "--forse-npm"))
                .satisfies(
                        run -> assertThat(run.exitCode()).isEqualTo(2),
                        run -> assertThat(run.err()).contains("--force-npm"));
        islet(app, "isolate", "--layout", "flat").failedWith("invalid-option", "isolate, in-place, workspace, docker");
        islet(dir.resolve("packages"), "isolate").failedWith("unknown-target", "no package.json");
        assertThat(islet(app, "isolat").exitCode()).isEqualTo(2);
    }

    @Test
    void aFileThatIsCommittedAlthoughIgnoredShipsAndItsUntrackedNeighbourDoesNot() throws IOException {
        Files.writeString(app.resolve(".gitignore"), "tables\n");
        Programs.run(
                app,
                Map.of(),
                "git init -q ../.. && mkdir tables && touch tables/rates.csv tables/local.csv && git add -f tables/rates.csv");

        assertThat(islet(app, "isolate").exitCode()).isZero();

        assertThat(app.resolve("isolate/tables").toFile().list()).containsExactly("rates.csv");
    }

    @Test
    void startsWithoutTheServicesLibraries() {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String classPath = Stream.of(System.getProperty("java.class.path").split(":"))
                .map(entry -> Path.of(entry).toAbsolutePath().toString())
                .collect(Collectors.joining(":"));
        String loaded = Programs.run(
                app,
                Map.of("CLASSPATH", classPath),
                java + " -verbose:class " + Main.class.getName() + " isolate | cut -d' ' -f2");

        assertThat(loaded).contains(Isolator.class.getName());
        assertThat(
                        loaded.lines()
                                .filter(
                                        name -> name.matches(
                                                "org\\.(springframework|eclipse|apache\\.hc).*|com\\.github\\.benmanes.*|.*\\.ObjectMapper")))
                .isEmpty();
    }
}
