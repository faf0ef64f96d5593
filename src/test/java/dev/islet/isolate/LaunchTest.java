package dev.islet.isolate;

import static dev.islet.isolate.Monorepo.monorepo;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.source.RepoPaths;
import dev.islet.workspace.Family;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What starts an application, given its scripts and what its build wrote. */
class LaunchTest {
    /** @param outputs paths from the application's folder; {@code =} gives a file its text */
    private static Monorepo app(String scripts, String dependencies, String outputs) {
        Monorepo repo = monorepo(Family.PNPM)
                .app(
                        "web",
                        Stream.of(dependencies.split(" "))
                                .filter(name -> !name.isEmpty())
                                .map(name -> name + "@1.0.0")
                                .toArray(String[]::new))
                .without("apps/web", "main", "index.js")
                .with("apps/web", "{'scripts': {" + scripts + "}}");
        for (String output : outputs.split(" ", -1)) {
            String[] parts = (output + "=").split("=", -1);
            if (!output.isEmpty()) {
                repo.built(RepoPaths.resolve("apps/web", parts[0]), parts[1].replace('\'', '"'));
            }
        }
        return repo;
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '~',
            value = {
                "next           # .next/BUILD_ID .next/server/a.js                        # server: next: next start",
                "next           # site/BUILD_ID site/server/a.js site/standalone/apps/web/server.js # server: next: node site/standalone/apps/web/server.js",
                "next           # .next/BUILD_ID .next/server/a.js out/404.html out/_next/a # site: next: out",
                "nuxt           # .output/nitro.json={'preset':'node-server'} .output/server/index.mjs # server: nuxt: node .output/server/index.mjs",
                "nuxt           # .output/nitro.json={'preset':'static'} .output/public/index.html # site: nuxt: .output/public",
                "dev:@sveltejs/kit # build/handler.js build/index.js build/client/a        # server: sveltekit: node build/index.js",
                "dev:@sveltejs/kit # build/index.html build/_app/version.json              # site: sveltekit: build",
                "astro          # dist/server/entry.mjs dist/client/index.html            # server: astro: HOST=${HOST:-0.0.0.0} node dist/server/entry.mjs",
                "astro          # dist/index.html dist/about/index.html                   # site: astro: dist",
                "dev:@react-router/dev @react-router/serve # build/server/index.js build/client/a # server: react-router: react-router-serve build/server/index.js",
                "dev:@remix-run/dev # build/client/index.html                             # site: remix: build/client",
                "@tanstack/react-start srvx # dist/server/server.js dist/client/a         # server: tanstack-start: srvx --prod -s ../client dist/server/server.js",
                "@angular/core  # dist/web/server/server.mjs dist/web/browser/a           # server: angular: node dist/web/server/server.mjs",
                "@nestjs/core   # dist/src/main.js dist/prisma.config.js                  # server: nest: node dist/src/main.js",
                "@adonisjs/core # build/adonisrc.js build/bin/server.js                   # server: adonis: cd build && node bin/server.js",
                "dev:vite       # index.html www/index.html www/assets/index.js           # site: vite: www",
                "~~             # dist/index.js=require('./app') dist/app.js              # server: node dist/index.js",
                "~~             # ../../dist/apps/web/main.js                             # server: node ./dist/apps/web/main.js",
            })
    void isFoundFromTheOutput(String dependencies, String outputs, String start) {
        PlannedArtifact artifact = app("", dependencies, outputs).isolate("web");

        assertThat(artifact.start()).isEqualTo(start);
        assertThat(artifact.scripts("").get("start"))
                .isEqualTo(artifact.plan().start().command());
        assertThat(artifact.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '~',
            value = {
                "'start': 'node dist/main.js --port 1'                           # node dist/main.js --port 1",
                "'start': 'nest start', 'start:prod': 'node dist/main'           # node dist/main",
                "'start': 'nest start', 'start:prod': 'node dist/moved'          # node dist/main.js",
                "'start': 'pnpm build && node dist/main.js -v', 'build': 'tsc'   # node dist/main.js -v",
                "'prestart': 'tsc', 'start': 'node dist/main.js -v'              # node dist/main.js -v",
                "'start': 'ts-node -r dotenv/config src/main.ts'                 # node --require dotenv/config dist/main.js",
            })
    void aStartThatNeedsADevelopmentToolGivesWay(String scripts, String start) {
        PlannedArtifact artifact = app(scripts, "dev:typescript dev:ts-node dev:@nestjs/cli dotenv", "dist/main.js")
                .file("apps/web/src/main.ts", "")
                .isolate("web");

        assertThat(artifact.scripts("")).containsExactly(Map.entry("start", start));
        assertThat(artifact.dependencies("")).containsExactly("dotenv");
    }

    @Test
    void aRunnerOfSourcesShipsWhereTheBuiltEntryCannotLoad() {
        PlannedArtifact artifact = app(
                        "'start': 'tsx src/main.ts'", "dev:tsx", "dist/main.js=import'./part' dist/part.js")
                .file("apps/web/src/main.ts", "")
                .isolate("web");

        assertThat(artifact.start()).isEqualTo("server: tsx src/main.ts");
        assertThat(artifact.dependencies("")).containsExactly("tsx");
    }

    @Test
    void startCommandWinsAndWhatItCallsShips() {
        PlannedArtifact artifact = app("'start': 'node a.js', 'migrate': 'knex up'", "dev:knex", "a.js b.js")
                .isolate("web", "'startCommand': 'pnpm migrate && node b.js'");

        assertThat(artifact.scripts(""))
                .containsEntry("start", "pnpm migrate && node b.js")
                .containsKey("migrate");
        assertThat(artifact.dependencies("")).containsExactly("knex");
    }

    @Test
    void severalCandidatesAreNotGuessedBetween() {
        PlannedArtifact artifact = app("", "", "dist/server.js dist/main.js").isolate("web");

        assertThat(artifact.start()).isEqualTo("library");
        assertThat(artifact.warnings()).containsExactly("nothing-starts-it");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "esbuild src/main.ts --bundle --outdir=dist | dist/main.js | true",
                "tsc --noEmit && tsup                       | dist/main.js | true",
                "esbuild src/main.ts --outdir=dist          | dist/main.js | false",
                "tsc && webpack                             | dist/main.js | false",
                "webpack                                    | server.js    | false"
            })
    void aProgramIsABundleOnlyIfNothingButABundlerCanHaveWrittenIt(String build, String entry, boolean bundled) {
        Monorepo repo = app("'build': '" + build + "', 'start': 'node " + entry + "'", "", "dist/main.js")
                .file("apps/web/server.js", "");

        assertThat(repo.loadsOf("web").bundled()).isEqualTo(bundled);
    }

    @Test
    void aStandaloneServerGetsItsStaticFilesAndKeepsItsLinks() {
        PlannedArtifact artifact = app(
                        "'start': 'next start'",
                        "next",
                        ".next/BUILD_ID .next/server/a.js .next/static/a.css .next/trace .next/standalone/apps/web/server.js .next/standalone/node_modules/.pnpm/next/a.js")
                .builtLink("apps/web/.next/standalone/apps/web/node_modules/next", "../../../node_modules/.pnpm/next")
                .file("apps/web/public/a.txt", "")
                .file(".gitignore", "node_modules\n.next")
                .isolate("web");

        assertThat(artifact.paths())
                .contains(".next/standalone/apps/web/public/a.txt", ".next/standalone/apps/web/.next/static/a.css")
                .doesNotContain(".next/trace");
        assertThat(artifact.text(".next/standalone/apps/web/node_modules/next"))
                .isEqualTo("../../../node_modules/.pnpm/next");
    }
}
