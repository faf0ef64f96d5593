package dev.islet.pipeline;

import static dev.islet.testing.NodeRepo.BUILT;
import static dev.islet.testing.NodeRepo.needs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.app.task.BuildOrder;
import dev.islet.archive.ArtifactFile;
import dev.islet.problem.Problem;
import dev.islet.source.Sha256;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("full")
class BuildTest extends BuildFixture {

    private static String builtBy(String script) {
        return BUILT.replace("cp -r src dist", script);
    }

    private void appOnLibrary() {
        repo.pack("app", builtBy("test -f ../lib/dist/index.js && cp -r src dist") + ", " + needs("lib"), "app 1")
                .pack("lib", BUILT, "lib 1")
                .pack("other", builtBy("exit 1"), "")
                .lock();
    }

    private Path app(String options) throws IOException {
        return bench.unpack(repo.dir(), "@acme/app", options);
    }

    @Test
    void buildsInOrderAndThenOnlyWhatChanged() throws IOException {
        appOnLibrary();
        assertThat(app("").resolve("packages/lib/dist/index.js")).hasContent("lib 1");
        assertThat(bench.built()).containsExactly("@acme/lib", "@acme/app");

        repo.file("packages/other/src/index.js", "unrelated");
        assertThat(app("").resolve("dist/index.js")).hasContent("app 1");
        assertThat(bench.slow).isFalse();

        repo.file("packages/app/src/index.js", "app 2");
        assertThat(app("").resolve("dist/index.js")).hasContent("app 2");
        assertThat(bench.built()).containsExactly("@acme/app");
        assertThat(bench.installed()).isFalse();

        repo.file("packages/lib/src/index.js", "lib 2");
        assertThat(app("").resolve("packages/lib/dist/index.js")).hasContent("lib 2");
        assertThat(bench.built()).containsExactly("@acme/lib", "@acme/app");

        bench.repository = "another";
        app("");
        assertThat(bench.built()).containsExactly("@acme/lib", "@acme/app");
        assertThat(bench.installed()).isTrue();
    }

    @Test
    void aJobWithNothingToBuildTouchesNoDisk() throws IOException {
        repo.pack("app", "`main`: `src/index.js`", "committed").lock();
        assertThat(app("").resolve("src/index.js")).hasContent("committed");
        assertThat(bench.slow).isFalse();
        assertThat(bench.settings.dir()).doesNotExist();
    }

    @Test
    void theWorkspaceLayoutBuildsOnlyOnAlways() throws IOException {
        repo.pack("app", BUILT, "app").lock();
        assertThat(app("`layout`: `workspace`").resolve("packages/app/dist")).doesNotExist();
        assertThat(app("`layout`: `workspace`, `build`: `always`").resolve("packages/app/dist/index.js"))
                .exists();
    }

    @Test
    void aFailureNamesThePackageAndShowsItsLastLines() {
        repo.pack("app", BUILT + ", " + needs("lib"), "")
                .pack("lib", builtBy("seq 1000 1100; echo no such type >&2; exit 3"), "")
                .lock();
        Problem problem = bench.failure(repo.dir(), "@acme/app", "");

        assertThat(problem.code()).isEqualTo("build-failed");
        assertThat(problem.message())
                .contains("@acme/lib", "code 3", "no such type")
                .doesNotContain("1005");
        assertThat(problem.file()).isEqualTo("packages/lib/package.json");
        assertThat(bench.log).containsOnlyOnce("1005");
    }

    @Test
    void theRootsScriptOrACommandBuildsPackagesThatHaveNoScript() throws IOException {
        repo.root("`scripts`: {`build`: `sh tools/make.sh`}")
                .file("tools/make.sh", "cp -r packages/app/src packages/app/dist")
                .pack("app", "`main`: `dist/index.js`", "by the root")
                .lock();
        assertThat(app("").resolve("dist/index.js")).hasContent("by the root");

        String command = "`buildCommand`: `cd packages/app && mkdir dist && echo by command > dist/index.js`";
        assertThat(app(command).resolve("dist/index.js")).hasContent("by command");
    }

    @Test
    void aReusedInstallHoldsNothingOfEarlierBuilds() throws IOException {
        String script = "test ! -e ../../node_modules/.cache && mkdir ../../node_modules/.cache && cp -r src dist";
        repo.pack("app", builtBy(script), "1")
                .file("packages/app/src/old.js", "")
                .lock();
        app("");
        Files.delete(repo.dir().resolve("packages/app/src/old.js"));

        assertThat(app("").resolve("dist").toFile().list()).containsExactly("index.js");
        assertThat(bench.installed()).isFalse();
    }

    @Test
    void anInstallThatABuildChangedIsMadeAnew() throws IOException {
        repo.pack("app", builtBy("echo >> ../../node_modules/.package-lock.json; cp -r src dist"), "1")
                .lock();
        app("");
        repo.file("packages/app/src/index.js", "2");
        app("");
        assertThat(bench.installed()).isTrue();
    }

    @Test
    void whatAnInstallHookGeneratesShipsAndFollowsItsSources() throws IOException {
        repo.pack("app", BUILT + ", " + needs("lib"), "")
                .pack(
                        "lib",
                        "`main`: `src/index.js`, `scripts`: {`prepare`: `cp src/index.js generated.js`}",
                        "schema 1")
                .lock();
        assertThat(app("").resolve("packages/lib/generated.js")).hasContent("schema 1");
        repo.file("packages/lib/src/index.js", "schema 2");
        assertThat(app("").resolve("packages/lib/generated.js")).hasContent("schema 2");
    }

    @Test
    void aBuildWhoseWorkAnotherDidRunsWhenThatOneStops() throws IOException {
        repo.pack("app", BUILT + ", " + needs("eager", "lib"), "")
                .pack("eager", builtBy("cp -r src dist; sh src/index.js"), "cd $PWD/../lib && cp -r src dist")
                .pack("lib", builtBy("test -d dist || cp -r src dist"), "lib")
                .lock();
        app("");

        repo.file("packages/eager/src/index.js", "");

        assertThat(app("").resolve("packages/lib/dist/index.js")).hasContent("lib");
    }

    @Test
    void aCompilersCacheIsKeptAndNeverShips() throws IOException {
        repo.pack(
                        "app",
                        builtBy(
                                "mkdir -p .next/cache/swc dist; cat src/index.js >> .next/cache/swc/all; cp .next/cache/swc/all dist/index.js"),
                        "1")
                .lock();
        app("");
        repo.file("packages/app/src/index.js", "2");

        Path artifact = app("");

        assertThat(artifact.resolve("dist/index.js")).hasContent("12");
        assertThat(artifact.resolve(".next")).doesNotExist();
        assertThat(app("`refresh`: true").resolve("dist/index.js")).hasContent("2");
    }

    @Test
    void aBuildThatLeansOnAnUndeclaredPackageGetsTheWholeWorkspaceAndAWarning() {
        repo.pack(
                        "app",
                        builtBy("node src/index.js && cp -r src dist") + ", " + needs("lib"),
                        "require('@acme/' + 'hoisted')")
                .pack("lib", BUILT, "")
                .pack("hoisted", "`main`: `src/index.js`", "")
                .lock();
        for (List<String> built :
                List.of(List.of("@acme/lib", "@acme/app", "@acme/lib", "@acme/app", "@acme/app"), List.<String>of())) {
            try (PreparedArtifact product = bench.produce(repo.dir(), "@acme/app", "")) {
                assertThat(bench.built()).isEqualTo(built);
                assertThat(product.plan().files())
                        .extracting(ArtifactFile::path)
                        .contains("dist/index.js")
                        .noneMatch(path -> path.contains("hoisted"));
                assertThat(product.plan().warnings())
                        .extracting(Problem::code)
                        .containsExactly("undeclared-input", "build-needs-whole-workspace");
                assertThat(product.plan().warnings().get(1).message()).contains("@acme/hoisted");
            }
        }

        repo.file("packages/hoisted/src/index.js", "throw Error('now broken')");
        assertThat(bench.failure(repo.dir(), "@acme/app", "").message()).contains("now broken");
    }

    @Test
    void equalJobsAtOnceBuildOnce() {
        appOnLibrary();
        List<Workbench> benches =
                Stream.generate(() -> new Workbench(dir)).limit(3).toList();
        ExecutorService threads = Executors.newCachedThreadPool();
        benches.stream()
                .map(each -> CompletableFuture.runAsync(
                        () -> each.produce(repo.dir(), "@acme/app", "").close(), threads))
                .toList()
                .forEach(CompletableFuture::join);
        threads.shutdown();

        assertThat(benches.stream().flatMap(each -> each.built().stream())).containsExactly("@acme/lib", "@acme/app");
    }

    @Test
    void aDamagedCacheEntryIsBuiltAgain() throws IOException {
        repo.pack("app", BUILT, "the output").lock();
        app("");
        try (Stream<Path> files = Files.walk(bench.settings.dir())) {
            Files.writeString(
                    files.filter(file -> file.endsWith(Sha256.of("the output")))
                            .findFirst()
                            .orElseThrow(),
                    "");
        }
        assertThat(app("").resolve("dist/index.js")).hasContent("the output");
    }

    @Test
    void strictTurnsAWarningIntoAFailure() {
        repo.pack("app", BUILT, "").lock();
        Problem problem = bench.failure(repo.dir(), "@acme/app", "`build`: `never`, `strict`: true");
        assertThat(problem.code()).isEqualTo("strict-warning");
        assertThat(problem.message()).contains("entry-point-missing");
    }

    @Test
    void inACycleOnlyDevDependenciesGiveWay() {
        Set<String> all = new TreeSet<>(Set.of("app", "helper", "lib"));
        Map<String, Set<String>> needs = Map.of("app", all, "helper", Set.of("lib"), "lib", Set.of("helper"));
        Map<String, Set<String>> production = Map.of("app", Set.of("lib"), "helper", Set.of("lib"), "lib", Set.of());
        assertThat(BuildOrder.<String>of(all, List.of(name -> all, needs::get, production::get)))
                .containsExactly("lib", "helper", "app");
    }
}
