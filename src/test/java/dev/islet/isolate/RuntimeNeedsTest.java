package dev.islet.isolate;

import static dev.islet.isolate.Monorepo.monorepo;
import static dev.islet.isolate.Monorepo.shop;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.Json;
import dev.islet.problem.Problem;
import dev.islet.workspace.Family;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a program loads ships, wherever the monorepo keeps it, and what nothing provides is named. */
class RuntimeNeedsTest {
    private static Monorepo starting(Family family, String start, String code) {
        return shop(family)
                .with("apps/api", "{'scripts': {'start': '" + start + "'}}")
                .file("apps/api/index.js", code);
    }

    @ParameterizedTest
    @EnumSource
    void toolsAndRootDependenciesThatItLoadsOrCallsBecomeDependencies(Family family) {
        PlannedArtifact artifact = monorepo(family)
                .rootNeeds("dev:cross-env@7.0.0", "dev:tslib@2.0.0", "dev:jest@1.0.0")
                .app("api", "core", "dev:dotenv@16.0.0", "dev:vite@1.0.0")
                .library("core", "dev:helper@1.0.0", "dev:types@1.0.0")
                .with("apps/api", "{'scripts': {'start': 'cross-env A=1 node -r dotenv/config .'}}")
                .file("apps/api/index.js", "require('core'); require('tslib'); if (dev) require('vite')")
                .file("packages/core/index.js", "require('helper')")
                .isolate("api");

        assertThat(artifact.dependencies("")).containsExactlyInAnyOrder("core", "cross-env", "dotenv", "tslib", "vite");
        assertThat(artifact.dependencies("packages/core")).containsExactly("helper");
        assertThat(artifact.warnings()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void aLibraryThatOnlyTheRootDeclaresAndABundlesExternalShip(Family family) {
        PlannedArtifact artifact = monorepo(family)
                .rootNeeds("tables")
                .app("api", "dev:clock")
                .app("web", "ms@1.0.0")
                .library("clock", "ms@2.0.0")
                .library("tables")
                .file("apps/api/index.js", "require('tables'); __commonJS(() => require('ms'))")
                .isolate("api");

        assertThat(artifact.edges()).containsExactlyInAnyOrder("api@1.0.0 > tables@1.0.0", "api@1.0.0 > ms@2.0.0");
    }

    @Test
    void onlyAnEntryPointThatSomethingLoadsIsMissed() {
        Monorepo repo = starting(Family.PNPM, "node index.js", "")
                .with("apps/api", "{'main': 'gone.js'}")
                .with("packages/core", "{'main': 'dist/gone.js'}")
                .without("packages/core", "none", "index.js");

        assertThat(repo.isolate("api").warnings()).isEmpty();
        assertThat(repo.file("apps/api/index.js", "require('core')")
                        .isolate("api")
                        .warnings())
                .contains("entry-point-missing");
        assertThat(repo.with("packages/core", "{'main': 'index.js', 'publishConfig': {'directory': 'dist'}}")
                        .built("packages/core/dist/package.json", "{}")
                        .built("packages/core/dist/index.js", "")
                        .isolate("api")
                        .warnings())
                .isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void whatItImportsShipsIfTheMonorepoHasItAnywhere(Family family) {
        Monorepo repo = starting(family, "node .", "require('deep')").published("other@1.0.0", "deep@1.0.0");

        PlannedArtifact artifact = repo.isolate("api");

        assertThat(artifact.edges()).contains("api@1.0.0 > deep@1.0.0").noneMatch(edge -> edge.contains("other"));
        assertThat(artifact.warnings()).isEmpty();
    }

    @Test
    void filesOutsideThePackRulesAndThePackageShipAndAreStillFound() {
        PlannedArtifact artifact = starting(
                        Family.NPM, "node -r ../../tools/trace.js .", "require('#db'); require('../../shared/é')")
                .with("apps/api", "{'files': [], 'imports': {'#db': './lib/db.js'}}")
                .file("apps/api/lib/db.js", "require('./data.json')")
                .file("apps/api/lib/data.json", "1")
                .file("shared/é.js", "require('../apps/api/lib/db')")
                .file("tools/trace.js", "")
                .isolate("api");

        assertThat(artifact.paths()).contains("lib/data.json", "tools/trace.js");
        assertThat(artifact.scripts("")).containsEntry("start", "node -r ./tools/trace.js .");
        assertThat(artifact.text("index.js")).isEqualTo("require('#db'); require('./shared/é.js')");
        assertThat(artifact.text("shared/é.js")).isEqualTo("require('../lib/db.js')");
    }

    @Test
    void aTsconfigThatTheRuntimeReadsShipsWithItsBases() {
        PlannedArtifact artifact = monorepo(Family.BUN)
                .app("api", "dev:preset@1.0.0")
                .with("apps/api", "{'scripts': {'start': 'bun main.ts'}}")
                .file("apps/api/main.ts", "import '@lib/a'; import '@/b'")
                .file("apps/api/src/b.ts", "")
                .file("lib/a.ts", "")
                .file("apps/api/tsconfig.json", "{\"extends\": [\"preset/tsconfig.json\", \"../../tsconfig\"]}")
                .file(
                        "tsconfig.json",
                        "{\"compilerOptions\": {\"paths\": {\"@lib/*\": [\"./lib/*\"], \"@/*\": [\"./apps/api/src/*\"]}}}")
                .isolate("api");

        assertThat(Json.strings(artifact.json("tsconfig.json").path("extends")))
                .containsExactly("preset/tsconfig.json", "./_workspace/tsconfig.json");
        assertThat(artifact.json("_workspace/tsconfig.json")
                        .at("/compilerOptions/paths")
                        .toString())
                .isEqualTo("{\"@lib/*\":[\"../lib/*\"],\"@/*\":[\"../src/*\"]}");
        assertThat(artifact.paths()).contains("lib/a.ts");
        assertThat(artifact.dependencies("")).containsExactly("preset");
    }

    @Test
    void outputIntoAndLinksToNodeModulesAreRestoredForShippedPackagesOnly() {
        PlannedArtifact artifact = starting(Family.PNPM, "node .", "")
                .built("node_modules/.pnpm/mid@1.0.0_x@1/node_modules/.client/index.js", "")
                .built("node_modules/.pnpm/other@1.0.0/node_modules/.client/index.js", "")
                .built("apps/api/node_modules/.vite/results.json", "")
                .builtLink(
                        "apps/api/out/node_modules/leaf-2",
                        "../../../../node_modules/.pnpm/leaf@2.0.0/node_modules/leaf")
                .builtLink(
                        "apps/api/out/node_modules/leaf-1",
                        "../../../../node_modules/.pnpm/leaf@1.0.0/node_modules/leaf")
                .isolate("api");

        assertThat(artifact.textsUnder("_generated").keySet())
                .containsExactlyInAnyOrder(
                        "_generated/0/.client/index.js", "_generated/index.json", "_generated/restore.cjs");
        assertThat(artifact.text("out/node_modules/leaf-2")).isEqualTo("../../node_modules/leaf");
        assertThat(artifact.json("_generated/index.json").at("/links/0/link").asString())
                .isEqualTo("out/node_modules/leaf-1");
        assertThat(artifact.scripts("")).containsEntry("postinstall", "node _generated/restore.cjs");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '~',
            value = {
                "node .       # require('absent')       # module-not-found: apps/api/index.js imports \"absent\"",
                "node .       # require('./gone')       # module-not-found: apps/api/index.js imports \"./gone\"",
                "node .       # require('core/gone')    # module-not-found: apps/api/index.js imports \"core/gone\"",
                "node .       # require('@/alias')      # an alias of tsconfig",
                "node .       # import './index'        # Node needs the file's real ending",
                "node gone.js # ~~                      # entry-not-loadable: The start script of api runs gone.js",
                "forever .    # ~~                      # entry-not-loadable: The start script of api calls forever",
            })
    void whatNothingProvidesIsNamed(String start, String code, String warning) {
        assertThat(starting(Family.NPM, start, code).isolate("api").plan().warnings())
                .singleElement()
                .extracting(Problem::describe)
                .asString()
                .contains(warning);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "try { require('optional') } catch {}",
                "function later() { require('./gone') }",
                "require('node:test'); require('fs/promises'); require('mid')",
                "require('module')._resolveFilename = mine; require('@/alias')"
            })
    void whatMayWellWorkRaisesNoAlarm(String code) {
        assertThat(starting(Family.NPM, "node .", code).isolate("api").warnings())
                .isEmpty();
    }

    @Test
    void anOptionThatNamesNoScriptSaysSo() {
        assertThat(starting(Family.NPM, "node .", "")
                        .isolate("api", "'pickFromScripts': ['Start']")
                        .plan()
                        .warnings())
                .singleElement()
                .extracting(Problem::describe)
                .asString()
                .contains("unknown-script", "\"Start\"", "start");
    }
}
