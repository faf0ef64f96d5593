package dev.islet.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.action.Action;
import dev.islet.action.BuildJob;
import dev.islet.action.FakeExecutor;
import dev.islet.archive.ArtifactFile;
import dev.islet.build.Progress;
import dev.islet.document.ContentCache;
import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Options;
import dev.islet.isolate.plan.Isolator;
import dev.islet.net.OutboundPolicy;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Limits;
import dev.islet.problem.Problem;
import dev.islet.registry.image.ImageRegistries;
import dev.islet.registry.image.ImageSettings;
import dev.islet.source.DirectoryTree;
import dev.islet.source.RepoPaths;
import dev.islet.testing.NodeRepo;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** The whole job on a fake executor, with no process. */
class PipelineTest {
    private static final String APP = "packages/app/";
    private static final String LOCKFILE = """
            {`lockfileVersion`: 3, `packages`: {
              ``: {`name`: `root`, `workspaces`: [`packages/*`]},
              `node_modules/@acme/app`: {`resolved`: `packages/app`, `link`: true},
              `node_modules/@acme/lib`: {`resolved`: `packages/lib`, `link`: true},
              `node_modules/@acme/other`: {`resolved`: `packages/other`, `link`: true},
              `packages/app`: {`name`: `@acme/app`, `version`: `1.0.0`, `dependencies`: {`@acme/lib`: `*`}},
              `packages/lib`: {`name`: `@acme/lib`, `version`: `1.0.0`},
              `packages/other`: {`name`: `@acme/other`, `version`: `1.0.0`}}}""";

    private final FakeExecutor executor = new FakeExecutor()
            .on("packages/lib", run -> run.write("packages/lib/dist/index.js", run.read("packages/lib/src/index.js")))
            .on(
                    "packages/app",
                    run -> run.write(
                            APP + "dist/index.js",
                            run.read(APP + "src/index.js") + run.read("packages/lib/dist/index.js")));

    @TempDir
    Path dir;

    private NodeRepo repo;

    /** @param ran the packages of the tasks, and the kinds of the other actions, that were executed */
    private record Job(Map<String, String> files, List<String> ran, ArtifactPlan plan, boolean certain) {
        String output() {
            return files.get("dist/index.js");
        }

        List<String> warnings() {
            return plan.warnings().stream().map(Problem::code).toList();
        }
    }

    @BeforeEach
    void write() {
        repo = new NodeRepo(dir.resolve("repo"))
                .json("package-lock.json", LOCKFILE)
                .pack("app", "`main`: `dist/index.js`, `scripts`: {`build`: `make`}, " + NodeRepo.needs("lib"), "app;")
                .pack("lib", "`main`: `dist/index.js`, `scripts`: {`build`: `make`}", "lib;")
                .pack("other", "", "other;");
    }

    private Optional<PreparedArtifact> prepare(String options, boolean mayStartProcesses) {
        Isolator isolator = new Isolator(Limits.DEFAULT, ContentCache.NONE);
        JsonNode json =
                Json.parse("{" + options.replace('`', '"') + "}", Syntax.of("options", CoreCode.INVALID_OPTION));
        ImageRegistries images =
                new ImageRegistries(ImageSettings.withRegistry(""), OutboundPolicy.open(), place -> Optional.empty());
        return new Pipeline(isolator, releases -> Map.of(), executor.runners(dir.resolve("cache")), images)
                .run(
                        isolator.select(new DirectoryTree(repo.dir()), "@acme/app", Options.parse(json)),
                        new BuildJob("shop", Progress.SILENT, mayStartProcesses));
    }

    private Job job(String options) {
        executor.executed.clear();
        try (PreparedArtifact artifact = prepare(options, true).orElseThrow()) {
            return new Job(
                    artifact.plan().files().stream().collect(Collectors.toMap(ArtifactFile::path, ArtifactFile::text)),
                    executor.executed.stream()
                            .map(action -> action.kind() == Action.Kind.TASK
                                    ? RepoPaths.name(
                                            action.command().orElseThrow().dir())
                                    : action.kind().name())
                            .toList(),
                    artifact.plan(),
                    artifact.isCertain());
        }
    }

    private Job job() {
        return job("");
    }

    private void appReads(String... paths) {
        executor.on(
                "packages/app",
                run -> run.write(
                        APP + "dist/index.js", Stream.of(paths).map(run::read).collect(Collectors.joining())));
    }

    @Test
    void aChangeRunsOnlyTheActionsThatSeeIt() {
        Job first = job();
        assertThat(first.output()).isEqualTo("app;lib;");
        assertThat(first.ran()).containsExactly("INSTALL", "lib", "app");

        repo.file("packages/other/src/index.js", "changed").file("packages/other/src/new.js", "");
        assertThat(job().ran()).isEmpty();
        repo.file(APP + "src/index.js", "app 2;");
        assertThat(job().ran()).containsExactly("app");
        repo.file("packages/lib/src/index.js", "lib 2;");
        assertThat(job().ran()).containsExactly("lib", "app");
    }

    @Test
    void aQuickWorkerTakesOnlyWhatIsCached() {
        assertThat(prepare("", false)).isEmpty();
        assertThat(executor.executed).isEmpty();

        job();

        try (PreparedArtifact cached = prepare("", false).orElseThrow()) {
            assertThat(cached.ranProcesses()).isFalse();
        }
    }

    @Test
    void aStubThatWasTouchedBecomesRealAndIsRemembered() {
        appReads(APP + "src/index.js", "packages/other/src/index.js");

        Job first = job();
        assertThat(first.output()).isEqualTo("app;other;");
        assertThat(first.ran()).containsExactly("INSTALL", "lib", "app", "app");
        assertThat(first.certain()).isTrue();
        assertThat(job("`strict`: true").plan().warnings())
                .singleElement()
                .extracting(Problem::describe)
                .asString()
                .contains("undeclared-input", "packages/other");

        repo.file(APP + "src/index.js", "app 2;").file("packages/other/src/index.js", "other 2;");
        Job later = job();
        assertThat(later.output()).isEqualTo("app 2;other 2;");
        assertThat(later.ran()).containsExactly("app");
        assertThat(later.plan().warnings()).isEqualTo(first.plan().warnings());
    }

    @Test
    void whatIsRememberedChangesNoResult() {
        executor.on("packages/app", run -> run.write(APP + "dist/index.js", run.read(run.read(APP + "src/index.js"))));
        repo.file(APP + "src/index.js", "packages/other/src/index.js");
        assertThat(job().warnings()).containsExactly("undeclared-input");

        repo.file(APP + "src/index.js", "packages/lib/src/index.js");
        assertThat(job().warnings()).isEmpty();

        repo.file("packages/other/src/index.js", "changed");
        assertThat(job().ran()).isEmpty();
    }

    @Test
    void afterASecondTouchTheWholeCommitIsReal() {
        executor.on("packages/app", run -> run.write(APP + "dist/index.js", run.read(run.read(run.read("a/next")))));
        repo.file("a/next", "b/next").file("b/next", "c/next").file("c/next", "end");

        Job first = job();

        assertThat(first.output()).isEqualTo("end");
        assertThat(first.ran()).containsExactly("INSTALL", "lib", "app", "app", "app");
        assertThat(first.plan().warnings().get(0).message()).contains("a, b, c,");
    }

    @Test
    void withoutAccessTimesTheWholeCommitIsRealAtOnce() {
        executor.seesTouches = false;
        appReads("packages/other/src/index.js");

        Job first = job();

        assertThat(first.output()).isEqualTo("other;");
        assertThat(first.ran()).containsExactly("INSTALL", "lib", "app");
    }

    @Test
    void aFileThatWasMissingCountsOnceItIsThere() {
        appReads("packages/other/theme.txt");
        assertThat(job().output()).isEmpty();

        repo.file("packages/other/theme.txt", "dark");

        assertThat(job().output()).isEqualTo("dark");
    }

    @Test
    void anInstallWithoutScriptsIsTriedWithThemAgain() {
        executor.on("npm ci", run -> {
            if (!run.action.command().orElseThrow().script().contains("--ignore-scripts")) {
                run.fail("npm error command failed");
            }
        });
        Job inOutage = job();
        assertThat(inOutage.warnings()).containsExactly("install-scripts-skipped");
        assertThat(inOutage.certain()).isFalse();

        executor.on("npm ci", run -> {});

        Job later = job();
        assertThat(later.warnings()).isEmpty();
        assertThat(later.ran()).containsExactly("INSTALL", "lib", "app");
        assertThat(later.certain()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"npm ci", "packages/app"})
    void aJobThatWentOnWithoutAnOptionalBuildIsUncertain(String failing) {
        repo.pack("app", "`main`: `src/index.js`, `scripts`: {`build`: `make`}, " + NodeRepo.needs("lib"), "")
                .pack("lib", "`main`: `src/index.js`", "");
        executor.on(failing, run -> run.fail("503 Service Unavailable"));

        Job job = job();

        assertThat(job.warnings()).containsExactly("optional-build-failed");
        assertThat(job.certain()).isFalse();
    }

    @Test
    void aVariableIsInTheKeysOfOnlyTheActionsThatGetIt() {
        job();

        assertThat(job("`env`: {`NODE_ENV`: `production`}").ran()).containsExactly("lib", "app");
    }

    @Test
    void eachJobJudgesACachedStartByItsOwnOptions() {
        repo.file(APP + "src/index.js", "require('node:http').createServer().listen(process.env.PORT);");
        executor.on("exec node", run -> run.report("{\"status\": 500}"));
        assertThat(job("`verify`: true").plan().start().checked()).isFalse();

        assertThatThrownBy(() -> job("`verify`: true, `healthPath`: `/`")).hasMessageContaining("health-check-failed");
        assertThat(executor.executed).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "{\"status\": 200} # true",
                "{\"exitCode\": 1} # true",
                "{\"exitCode\": 137} # false",
                "{} # false",
                "{\"status\": 0, \"timedOut\": true} # false"
            })
    void aStartIsKeptOnlyIfNoTimeLimitShapedIt(String report, boolean kept) {
        repo.file(APP + "src/index.js", "require('node:http').createServer().listen(process.env.PORT);");
        executor.on("exec node", run -> run.report(report));

        assertThat(job().certain()).isEqualTo(kept);
        assertThat(job().ran()).matches(ran -> ran.isEmpty() == kept);
    }

    @Test
    void aWorkingTreesOldOutputIsNeitherSeenNorShipped() {
        repo.file(APP + "dist/withdrawn.js", "old")
                .file(".gitignore", "dist\n*.gen.js\n")
                .file(APP + "src/deep/old.gen.js", "");
        repo.pack(
                "app",
                "`main`: `dist/index.js`, `files`: [`dist`, `src`], `scripts`: {`build`: `make`}, "
                        + NodeRepo.needs("lib"),
                "");
        executor.on("packages/app", run -> {
            run.write(APP + "dist/index.js", run.read(APP + "dist/withdrawn.js"));
            run.write(APP + "src/new.gen.js", "");
        });

        Job job = job("`build`: `always`");

        assertThat(job.output()).isEmpty();
        assertThat(job.files())
                .containsKey("src/new.gen.js")
                .doesNotContainKeys("dist/withdrawn.js", "src/deep/old.gen.js");
    }

    @Test
    void aWorkingTreesEnvFilesReachTheBuildAndNeverShip() {
        repo.file(".gitignore", "dist\n.env*\n")
                .file(APP + ".env.production", "API=/v2;")
                .file(".env", "ROOT=1;");
        executor.on("packages/app", run -> {
            run.write(APP + "dist/index.js", run.read(APP + ".env.production") + run.read(".env"));
            run.write(APP + "dist/standalone/.env.production", run.read(APP + ".env.production"));
        });

        Job job = job();

        assertThat(job.output()).isEqualTo("API=/v2;ROOT=1;");
        assertThat(job.files().keySet()).noneMatch(path -> path.contains(".env"));
        repo.file(APP + ".env.production", "API=/v3;");
        assertThat(job().output()).startsWith("API=/v3;");
    }
}
