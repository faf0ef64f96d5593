package dev.islet.pipeline;

import static dev.islet.testing.NodeRepo.needs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.app.AppStart;
import dev.islet.archive.ArtifactFile;
import dev.islet.isolate.ArtifactInventory;
import dev.islet.problem.Problem;
import dev.islet.report.ArtifactReport;
import dev.islet.report.DependencyScope;
import dev.islet.testing.Programs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("full")
class SlimTest extends BuildFixture {
    private static final String SLIM = "`slim`: true";

    private void app(String fields, String code) {
        repo.pack("app", fields, code);
        Programs.run(repo.dir(), Map.of(), "npm install --package-lock-only --prefer-offline --no-audit");
    }

    private static List<String> pathsOf(PreparedArtifact product) {
        return product.plan().files().stream().map(ArtifactFile::path).toList();
    }

    @Test
    void holdsWhatIsDeclaredWithItsLicencesAndSaysSo() throws IOException {
        repo.pack(
                        "lib",
                        "`main`: `src/index.js`, `dependencies`: {`ms`: `2.1.3`}",
                        "module.exports = require('ms')(60000)")
                .file("packages/lib/src/unused.js", "")
                .file("packages/app/views/page.txt", "tide")
                .file("packages/app/src/types.ts", "");
        app(
                "`scripts`: {`start`: `npm run serve`, `serve`: `node src/index.js`}, `dependencies`: {`@acme/lib`: `*`, `semver`: `7.7.2`, `is-number`: `7.0.0`}",
                "console.log(require('@acme/lib'), require('semver/functions/major')('3.0.0'), require('fs').readFileSync(['views', 'page.txt'].join('/'), 'utf8'))");

        try (PreparedArtifact product = bench.produce(repo.dir(), "@acme/app", SLIM)) {
            assertThat(pathsOf(product))
                    .contains(
                            "node_modules/semver/LICENSE",
                            "node_modules/ms/license.md",
                            "node_modules/semver/ranges/subset.js",
                            "node_modules/@acme/lib/src/unused.js")
                    .doesNotContain("package-lock.json", "src/types.ts", "node_modules/semver/README.md")
                    .noneMatch(path -> path.startsWith("packages/"));
            assertThat(product.plan().start())
                    .isEqualTo(new AppStart(AppStart.Kind.SERVER, "node src/index.js", null, null)
                            .withScripts(Map.of(
                                    "start", "export PATH=\"$PWD/node_modules/.bin:$PATH\" && node src/index.js"))
                            .seen(AppStart.Verdict.EXITED, "It ran to its end."));
            assertThat(ArtifactReport.of(ArtifactInventory.of(product.plan()), null)
                            .dependencies())
                    .allMatch(one -> one.scope() == DependencyScope.PROD)
                    .extracting(ArtifactReport.ThirdParty::name)
                    .containsExactly("is-number", "ms", "semver");
        }
        assertThat(Programs.run(bench.unpack(repo.dir(), "@acme/app", SLIM), Map.of(), "npm start --silent"))
                .isEqualTo("1m 3 tide");
        assertThat(bench.slow).isFalse();
    }

    @Test
    void pickedScriptsShipWithTheirToolsAndRunAsPrintedWithWhatTheManagerGave() throws IOException {
        repo.file(".npmrc", "node-options=--conditions=production");
        app(
                "`scripts`: {`start`: `node src/index.js`, `migrate`: `npm run --silent next`, `next`: `semver --increment $npm_package_version`, `test`: `vitest`}, `devDependencies`: {`semver`: `7.7.2`}",
                "console.log(process.env.NODE_OPTIONS, process.env.npm_package_name)");
        String options = SLIM + ", `pickFromScripts`: [`migrate`]";
        Path artifact = bench.unpack(repo.dir(), "@acme/app", options);

        try (PreparedArtifact product = bench.produce(repo.dir(), "@acme/app", options)) {
            Map<String, String> lines = product.plan().start().scripts();
            assertThat(lines).containsOnlyKeys("start", "migrate");
            assertThat(Programs.run(artifact, Map.of(), lines.get("start")))
                    .isEqualTo("--conditions=production @acme/app");
            assertThat(Programs.run(artifact, Map.of(), lines.get("migrate"))).isEqualTo("1.0.1");
        }
    }

    @Test
    void aBundlesModuleWithAComputedNameIsAddedOnceTheStartMissesIt() throws IOException {
        app(
                "`scripts`: {`build`: `esbuild src/index.js --bundle --platform=node --outdir=dist`, `start`: `node dist/index.js`}, `dependencies`: {`debug`: `4.4.1`}, `devDependencies`: {`esbuild`: `0.25.9`}",
                "console.log(typeof require(Buffer.from('ZGVidWc=', 'base64').toString()))");

        for (String more : List.of(", `verify`: false", ", `cpu`: `arm64`")) {
            try (PreparedArtifact product = bench.produce(repo.dir(), "@acme/app", SLIM + more)) {
                assertThat(pathsOf(product)).contains("node_modules/debug/package.json");
                assertThat(product.plan().warnings()).extracting(Problem::code).containsExactly("widened");
            }
        }
        Path artifact =
                bench.unpack(repo.dir(), "@acme/app", SLIM + ", `strict`: true, `extraFiles`: [`node_modules/debug`]");
        assertThat(Programs.run(artifact, Map.of(), "node dist/index.js")).isEqualTo("function");
    }

    @Test
    void typeScriptThatRunsAsItIsShipsWithItsRunnerAndItsLibraries() throws IOException {
        repo.pack("lib", "`main`: `src/main.ts`, `dependencies`: {`ms`: `2.1.3`}", "")
                .file("packages/lib/src/main.ts", "export * from './inner';")
                .file(
                        "packages/lib/src/inner.ts",
                        "import ms from 'ms'; enum Unit { Minute = 60000 } export const minute: string = ms(Unit.Minute);")
                .file(
                        "packages/app/src/main.ts",
                        "import { minute } from '@acme/lib'; console.log(minute satisfies string);");
        app("`scripts`: {`start`: `tsx src/main.ts`}, `dependencies`: {`@acme/lib`: `*`, `tsx`: `4.20.5`}", "");

        Path artifact = bench.unpack(repo.dir(), "@acme/app", SLIM);

        assertThat(Programs.run(artifact, Map.of(), "npm start --silent")).isEqualTo("1m");
    }

    @Test
    void aProgramThatWantsASecretGetsAdviceThatNothingIsProven() {
        repo.pack("app", "`scripts`: {`start`: `node src/index.js`}", "throw Error('KEY is not set')")
                .lock();

        try (PreparedArtifact product = bench.produce(repo.dir(), "@acme/app", SLIM + ", `strict`: true")) {
            assertThat(product.plan().warnings()).extracting(Problem::code).containsExactly("not-seen-to-start");
        }
    }

    @Test
    void everyHandlerOfALambdaWorksAndThePlatformsSdkIsNotMissed() throws IOException {
        repo.file("packages/app/src/other.js", "exports.handler = () => require('ms')(60000)");
        app("`main`: `src/index.js`, `dependencies`: {`ms`: `2.1.3`}", "require('@aws-sdk/client-s3')");

        Path artifact = bench.unpack(repo.dir(), "@acme/app", SLIM + ", `platform`: `lambda`");

        assertThat(Programs.run(artifact, Map.of(), "node -p 'require(\"./src/other\").handler()'"))
                .isEqualTo("1m");
        try (PreparedArtifact product = bench.produce(repo.dir(), "@acme/app", SLIM + ", `platform`: `lambda`")) {
            assertThat(product.plan().start().detail()).contains("which Lambda has");
        }
    }

    @Test
    void aSiteIsItsBuiltFolder() {
        repo.pack(
                        "app",
                        "`scripts`: {`build`: `mkdir build && echo hi > build/index.html`, `start`: `react-scripts start`}",
                        "")
                .lock();

        try (PreparedArtifact product = bench.produce(repo.dir(), "@acme/app", SLIM)) {
            assertThat(pathsOf(product)).containsExactly("index.html");
            assertThat(product.plan().start().directory()).isEqualTo(".");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "`slim`: true, `layout`: `docker`                         | invalid-option      | in-place layout",
                "`cpu`: `arm64`                                           | invalid-option      | no node_modules",
                "`format`: `zip`, `baseImage`: `localhost:1/node`         | invalid-option      | need the format oci",
                "`slim`: true, `cpu`: `arm64`, `platform`: `cloud-run`    | invalid-option      | x64",
                "`slim`: true, `startCommand`: `npm start -w packages/lib` | start-needs-manager | npm start -w",
                "`format`: `oci`                                          | nothing-to-run      | is a library"
            })
    void refusesWhatCannotBeMade(String options, String code, String words) {
        repo.pack("lib", "`main`: `src/index.js`", "")
                .pack("app", "`main`: `src/index.js`, " + needs("lib"), "")
                .lock();

        assertThat(bench.failure(repo.dir(), "@acme/app", options).describe()).contains(code, words);
    }
}
