package dev.islet.pipeline;

import static dev.islet.testing.NodeRepo.needs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.app.AppStart;
import dev.islet.archive.ArtifactFile;
import dev.islet.build.BuildSettings;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Layout;
import dev.islet.problem.Problem;
import dev.islet.testing.NodeRepo;
import dev.islet.testing.Programs;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real programs, started from their artifacts and in a checkout. */
@Tag("full")
class StartSearchTest extends BuildFixture {
    private static final String STARTED = "`files`: [`src`], `scripts`: {`start`: `node src/index.js`}";
    private static final String SERVE =
            "require('http').createServer((request, out) => out.end(%s)).listen(process.env.PORT);";
    private static final String ROOT = "const fs = require('fs'), root = __dirname.split('/').slice(0, -3).join('/');";

    private ArtifactPlan plan(String options) {
        try (PreparedArtifact product = bench.produce(repo.dir(), "@acme/app", options)) {
            return product.plan();
        }
    }

    private static List<String> codes(ArtifactPlan plan) {
        return plan.warnings().stream().map(Problem::code).toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"fs.writeFileSync(root + '/var/db', '')", "fs.statSync(root + '/var')"})
    void aFolderThatItWritesIntoOrOnlyLooksForShips(String use) {
        repo.pack("app", STARTED, ROOT + "try { " + use + " } catch { throw Error('no storage') }")
                .pack("other", "", "")
                .file("var/.gitignore", "db")
                .file("docs/guide.txt", "")
                .lock();

        ArtifactPlan plan = plan("");

        assertThat(plan.start().checked()).isTrue();
        assertThat(plan.files())
                .extracting(ArtifactFile::path)
                .contains("var/.gitignore")
                .noneMatch(path ->
                        path.startsWith("packages/other") || (use.contains("write") && path.startsWith("docs/")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "`slim`: true"})
    void aProgramInItsPlaceKeepsTheRootsLinkToIt(String options) {
        repo.root("`packageManager`: `pnpm@10.34.10`, `dependencies`: {`@acme/app`: `link:packages/app`}")
                .pack("app", STARTED, ROOT + "fs.readFileSync(root + '/node_modules/@acme/app/package.json')")
                .file("pnpm-workspace.yaml", "packages: [packages/*]")
                .file("pnpm-lock.yaml", """
                        lockfileVersion: '9.0'
                        settings: {autoInstallPeers: true, excludeLinksFromLockfile: false}
                        importers:
                          .: {dependencies: {'@acme/app': {specifier: 'link:packages/app', version: 'link:packages/app'}}}
                          packages/app: {}
                        """);

        assertThat(plan(options).start().checked()).isTrue();
    }

    @Test
    void aProgramKeepsItsOwnColoursAndIsQuotedWithoutThem() {
        repo.pack(
                        "app",
                        STARTED,
                        "console.error(process.env.NO_COLOR ?? '\\x1b[31mError: no key\\x1b[0m'); process.exit(1)")
                .lock();

        assertThat(plan("").start().detail()).isEqualTo("It exited with code 1: Error: no key");
    }

    @Test
    void theDockerfileSaysWhichScriptBuildsIt() {
        repo.pack(
                        "app",
                        "`scripts`: {`build`: `mkdir dist && touch dist/worker.js`, `build:node`: `cp -r src dist`}",
                        SERVE.formatted(""))
                .file(
                        "Dockerfile",
                        "FROM a\nRUN --mount=type=cache,target=/c npm run build:node -w @acme/app\nFROM b\nCOPY --from=0 /packages/app/dist/index.js .\nCMD node index.js")
                .lock();

        assertThat(plan("").start().verdict()).isEqualTo(AppStart.Verdict.ANSWERED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "`install`: true", "`slim`: true"})
    void aProgramThatDependsOnItsPlaceKeepsItWithWhatItReadThere(String options) throws IOException {
        repo.pack(
                        "app",
                        STARTED + ", " + needs("lib"),
                        ROOT
                                + "let port; try { port = fs.readFileSync(root + '/settings/port') } catch { throw Error('no settings') }"
                                + "console.log(require('@acme/lib') + ' at ' + port)")
                .pack("lib", "`main`: `src/index.js`", "module.exports = 'High tide'")
                .pack("other", "", "")
                .file("settings/port", "Dover")
                .file("settings/unread", "")
                .lock();

        ArtifactPlan plan = plan(options);

        assertThat(plan.contents().layout()).isEqualTo(Layout.IN_PLACE);
        assertThat(codes(plan)).containsOnly("widened");
        assertThat(plan.files())
                .extracting(ArtifactFile::path)
                .noneMatch(path -> path.contains("other") || path.contains("unread"));
        Path artifact = bench.unpack(repo.dir(), "@acme/app", options);
        assertThat(bench.slow).isFalse();
        assertThat(Programs.run(
                        artifact,
                        Map.of(),
                        (options.isEmpty() ? "npm ci --silent --offline && " : "") + "npm start --silent"))
                .isEqualTo("High tide at Dover");
    }

    @Test
    void aLayoutThatWasAskedForIsKeptAndTheJobFails() {
        repo.pack("app", STARTED, ROOT + "fs.readFileSync(root + '/settings.json')")
                .file("settings.json", "{}")
                .lock();

        assertThat(bench.failure(repo.dir(), "@acme/app", "`layout`: `isolate`").describe())
                .contains("file-not-shipped", "settings.json", "verify: false");
    }

    @Test
    void aPackageAndAFileThatItLoadsByComputedNamesAreAdded() {
        repo.pack(
                        "app",
                        STARTED,
                        "require(['@acme', 'plugin'].join('/')); require('fs').readFileSync(['data', 'a.csv'].join('/'));"
                                + SERVE.formatted(""))
                .pack("plugin", NodeRepo.BUILT, "")
                .file("packages/app/data/a.csv", "")
                .lock();

        ArtifactPlan plan = plan("`strict`: true");

        assertThat(plan.start().verdict()).isEqualTo(AppStart.Verdict.ANSWERED);
        assertThat(plan.contents().layout()).isEqualTo(Layout.ISOLATE);
        assertThat(plan.files()).extracting(ArtifactFile::path).contains("packages/plugin/dist/index.js", "data/a.csv");
        assertThat(plan.warnings())
                .extracting(Problem::message)
                .satisfiesExactly(
                        first -> assertThat(first).contains("@acme/plugin"),
                        second -> assertThat(second).contains("packages/app/data/a.csv"));
    }

    @Test
    void theOutputOfAnotherAppThatItServesIsBuiltAndShips() {
        repo.pack(
                        "app",
                        STARTED,
                        "const page = require('path').join(__dirname, '../../web/dist');" + SERVE.formatted("page"))
                .pack("web", "`scripts`: {`build`: `cp -r src dist`}", "the page")
                .lock();

        assertThat(plan("`verify`: false").files())
                .extracting(ArtifactFile::path)
                .contains("packages/app/src/index.js", "packages/web/dist/index.js")
                .doesNotContain("packages/web/src/index.js");
    }

    @Test
    void whatOnlyTheRootsBuildMakesIsMadeByIt() {
        repo.root("`scripts`: {`build`: `echo 1 > packages/app/src/generated.js`}")
                .pack("app", STARTED, "require('./generated.js');" + SERVE.formatted(""))
                .lock();

        ArtifactPlan plan = plan("");

        assertThat(plan.start().verdict()).isEqualTo(AppStart.Verdict.ANSWERED);
        assertThat(plan.warnings())
                .singleElement()
                .extracting(Problem::message)
                .asString()
                .contains("root's scripts");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '~',
            value = {
                "setInterval(() => {}, 1000)                          # running # keeps running           # ~~",
                "console.log('done')                                  # exited  # ran to its end          # ~~",
                "throw new Error('SHOP_KEY is not set')               # stopped # Error: SHOP_KEY is not  # ~~",
                "require('net').connect(5432, '127.0.0.1')            # stopped # ECONNREFUSED            # ~~",
                "console.error(Date.now(), __dirname); process.exit(3) # stopped # code 3                 # ~~",
                "const settings = undefined; settings.queue           # crashed # TypeError: Cannot read  # start-crashed",
            })
    void theVerdictSaysWhatWasSeen(String code, String verdict, String detail, String warning) {
        repo.pack("app", STARTED, code).lock();

        ArtifactPlan plan = plan("");

        assertThat(plan.start().verdict().id()).isEqualTo(verdict);
        assertThat(plan.start().detail()).contains(detail);
        assertThat(String.join(",", codes(plan))).isEqualTo(warning);
        assertThat(plan.contents().layout()).isEqualTo(Layout.ISOLATE);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '~',
            value = {
                "require(['tide', 'tables'].join('-'))                                          # ~~             # module-not-found # tide-tables",
                "if (!require('fs').existsSync(process.cwd() + '/../../.git')) throw Error('no git') # ~~        # start-failed     # Error: no git",
                "undefined.queue                                                                # `verify`: true # start-crashed    # TypeError",
            })
    void whatIsSeenToBeBrokenFailsTheJobUnlessVerifyIsFalse(String code, String options, String error, String words) {
        repo.pack("app", STARTED, code).lock();

        assertThat(bench.failure(repo.dir(), "@acme/app", options).describe()).contains(error, words);
        for (String way : List.of("`verify`: false", "`build`: `never`")) {
            assertThat(plan(way).start().verdict()).isEqualTo(AppStart.Verdict.NOT_RUN);
            assertThat(bench.slow).isFalse();
        }
    }

    @Test
    void aPathThatTheBuildBakedInIsNamedWithItsFile() {
        repo.pack("app", "`scripts`: {`start`: `node dist/main.js`, `build`: `sh build.sh`}", "")
                .file(
                        "packages/app/build.sh",
                        "mkdir dist; echo \"require('fs').readFileSync('$PWD/build.sh')\" > dist/main.js")
                .lock();

        assertThat(bench.failure(repo.dir(), "@acme/app", "").message())
                .contains("absolute path", "packages/app/dist/main.js");
    }

    @Test
    void aStartThatAnswersOverrulesTheCheckOfImports() {
        repo.pack(
                        "app",
                        STARTED,
                        "require('module').Module['_lo' + 'ad'] = ((load) => (name, ...rest) => name == 'virtual' ? {} : load(name, ...rest))(require('module')._load); require('virtual');"
                                + SERVE.formatted(""))
                .lock();

        assertThat(codes(plan("`verify`: false"))).containsExactly("module-not-found");
        assertThat(codes(plan(""))).isEmpty();
    }

    @Test
    void aDevelopersOwnEnvFileDoesNotMakeTheArtifactLookBroken() {
        repo.file(".gitignore", ".env\n")
                .file("packages/app/.env", "KEY=1")
                .pack("app", STARTED, "if (!require('fs').existsSync('.env')) throw Error('KEY is not set')")
                .lock();

        assertThat(plan("").start().verdict()).isEqualTo(AppStart.Verdict.STOPPED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ", `slim`: true"})
    void itMigratesAndAnswersOnARealDatabase(String more) {
        String psql = "require('child_process').execFileSync('psql', [process.env.DB, '-Atc', '%s'])";
        repo.pack(
                        "app",
                        "`scripts`: {`start`: `node src/index.js`, `migrate`: `node migrate.js`}",
                        "const cache = require('net').connect(new URL(process.env.REDIS_URL).port, '127.0.0.1'); cache.write('PING\\r\\n');"
                                + "cache.on('data', (pong) => { console.log('saw', `${pong}`.trim(), process.env.WORD, process.env.NODE_ENV, `${"
                                + psql.formatted("select height from tide") + "}`); " + SERVE.formatted("") + " })")
                .file("packages/app/migrate.js", psql.formatted("create table tide as select 7 as height"))
                .file(
                        "packages/app/.env.example",
                        "\uFEFFDB=postgres://example.com/shop\r\nexport WORD=\"high\" # or low\r\nNODE_ENV=development\r\n")
                .lock();
        String options = "`checkServices`: [`postgres`, `redis`], `checkScripts`: [`migrate`]" + more;

        assertThat(plan(options + ", `checkEnv`: {`DB`: `{postgres}`}").start().verdict())
                .isEqualTo(AppStart.Verdict.ANSWERED);
        assertThat(bench.log).contains("saw +PONG high production 7");
        assertThat(bench.failure(repo.dir(), "@acme/app", options).code()).isEqualTo("check-script-failed");
    }

    @Test
    void aServiceThatTheMachineLacksIsAClearError() {
        bench.settings = new BuildSettings(
                bench.settings.dir(),
                Programs.TOOLS,
                BuildSettings.Sandboxing.REQUIRED,
                false,
                Map.of("PATH", "/nowhere"),
                List.of(),
                Duration.ofMinutes(5));

        repo.pack("app", STARTED, "").lock();

        assertThat(bench.failure(repo.dir(), "@acme/app", "`checkServices`: [`redis`]")
                        .describe())
                .contains("service-unavailable", "redis-server");
    }

    @Test
    void aPlatformsArtifactAsksForTheNodeThatBuiltIt() throws IOException {
        repo.file(".nvmrc", "22")
                .pack(
                        "app",
                        "`engines`: {`node`: `>=20`}, `scripts`: {`start`: `node dist/index.js`, `build`: `cp -r src dist`}",
                        "")
                .file("packages/app/Procfile", "web: npm start --workspace packages/app\n")
                .lock();

        Path artifact = bench.unpack(repo.dir(), "@acme/app", "`platform`: `cloud-run`, `verify`: false");

        assertThat(artifact.resolve("package.json")).content().contains("\"node\": \"22.x\"");
        assertThat(artifact.resolve("Procfile")).hasContent("web: npm start");
    }

    @Test
    void aProgramOnAnOldNodeIsSeenToStartToo() {
        repo.pack(
                        "app",
                        STARTED + ", `engines`: {`node`: `12`}",
                        "if (!process.version.startsWith('v12')) throw process.version;" + SERVE.formatted("'up'"))
                .root("`packageManager`: `npm@8.19.4`")
                .lock();

        assertThat(plan("").start().verdict()).isEqualTo(AppStart.Verdict.ANSWERED);
    }
}
