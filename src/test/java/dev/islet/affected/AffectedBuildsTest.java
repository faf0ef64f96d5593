package dev.islet.affected;

import static dev.islet.isolate.Monorepo.monorepo;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.isolate.Monorepo;
import dev.islet.workspace.Family;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What counts for a target that builds. */
class AffectedBuildsTest {
    private final Monorepo repo = monorepo(Family.PNPM)
            .rootNeeds("dev:typescript@5.0.0", "dev:eslint@9.0.0")
            .app("api", "dev:preset", "dev:bundler@1.0.0")
            .with("apps/api", "{'scripts': {'build': 'node scripts/build.js'}}")
            .app("web")
            .library("preset")
            .library("other");

    private boolean affectsApi(Consumer<Monorepo> edit) {
        return Change.of(repo, edit).affected().contains("api");
    }

    @ParameterizedTest
    @CsvSource({
        "VERSION, true",
        "config/prod.json, true",
        "tsconfig.base.json, true",
        "packages/preset/index.js, true",
        "apps/web/index.js, false",
        "apps/python/main.py, false",
        "README.md, false",
        "docs/guide.md, false",
        ".github/workflows/ci.yml, false",
        "eslint.config.js, false"
    })
    void filesThatNothingNames(String path, boolean counts) {
        assertThat(affectsApi(same -> same.file(path, "{}"))).isEqualTo(counts);
    }

    @Test
    void toolsCountButNotTheRootsLinters() {
        assertThat(affectsApi(same -> same.rootNeeds("dev:eslint@9.1.0"))).isFalse();
        assertThat(Change.of(repo, same -> same.rootNeeds("dev:typescript@5.1.0"))
                        .reasons("api"))
                .containsExactly(
                        "dependency typescript changed from 5.0.0 to 5.1.0, and a build may use the root's dependencies");
        assertThat(affectsApi(same -> same.published("bundler@1.0.0", "parser@1.0.0")))
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "fs.readFileSync('../../packages/other/data.txt')",
                "fs.readFileSync(path.join(__dirname, '..', '..', '..', 'packages', 'other', 'data.txt'))",
                "fs.readFileSync(path.join(root, 'packages', name, 'data.txt'))",
                "fs.readFileSync(`${root}/packages/${name}/data.txt`)",
                "fs.readFileSync(root + '/packages/other/data.txt')",
                "fs.readdirSync(path.resolve('../..'))",
                "fs.readdirSync(path.dirname(path.dirname(process.cwd())))",
                "fs.readFileSync('../../packages/ot' + name)",
                "fs.readFileSync(path.join(root, 'pack' + 'ages', 'other', 'data.txt'))",
                "execSync('cat ../../packages/other/data.txt')",
                "require('other')"
            })
    void aSiblingCountsIfAScriptNamesIt(String code) {
        repo.file("apps/api/scripts/build.js", "const fs = require('fs');\n" + code);

        assertThat(affectsApi(same -> same.file("packages/other/data.txt", "new")))
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "path.join(__dirname, '..', name)",
                "module.exports = {outputFileTracingRoot: path.join(__dirname, '../../../')}",
                "fs.readFileSync(path.join(__dirname, '..', '..', '..', 'packages', 'preset', 'data.txt'))",
                "glob.sync('**/*.ts', '{src,lib}/**')",
                "if (name.includes('..') || part === '..') throw refusal",
                "keys(`user:${id}`, '^[a-z]*$', `../../.env.${stage}`)"
            })
    void otherPathsLeaveItOut(String code) {
        repo.file("apps/api/scripts/build.js", "const fs = require('fs');\n" + code);

        assertThat(affectsApi(same -> same.file("packages/other/data.txt", "new")))
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            apps/api/tsconfig.json | {"references": [{"path": "../../packages/other"}]}
            apps/api/style.css     | @source "../../packages/other/src";
            turbo.json             | {"tasks": {"api#build": {"dependsOn": ["other#generate"]}}}
            tailwind.config.js     | module.exports = {content: ["packages/*/src/**"]}
            """)
    void soItDoesIfAConfigNamesIt(String path, String text) {
        repo.file(path, text);

        assertThat(affectsApi(same -> same.file("packages/other/data.txt", "new")))
                .isTrue();
    }

    @Test
    void theReasonNamesTheFileThatReachesOut() {
        repo.file("apps/api/vite.config.ts", "export default {publicDir: '../web/public'}")
                .file("apps/api/jest.config.js", "module.exports = {roots: ['../../packages']}");
        Change change =
                Change.of(repo, same -> same.file("apps/web/public/a.png", "").file("packages/other/a.txt", ""));

        assertThat(change.reasons("api"))
                .containsExactly("apps/web/public/a.png was added, and apps/api/vite.config.ts names apps/web/public");
    }

    @Test
    void aCommandForTheWholeWorkspaceMayReadAnything() {
        Change change = Change.of(repo, same -> same.file("packages/other/data.txt", "new"));

        assertThat(change.verdicts("'buildCommand': 'make'", "api").get(0).reasons())
                .containsExactly("packages/other/data.txt was added, and buildCommand may read anything");
    }

    @Test
    void withoutABuildNoneOfThatCounts() {
        assertThat(Change.of(repo, same -> same.file("VERSION", "2")).affected("'build': 'never'"))
                .isEmpty();
    }

    @Test
    void nxProjectsShareAManifestAndNotTheirFate() {
        Monorepo nx = monorepo(Family.NPM)
                .rootNeeds("dev:nx@20.0.0", "express@4.0.0", "react@18.0.0")
                .file("nx.json", "{}")
                .file(
                        "tsconfig.base.json",
                        "{\"compilerOptions\": {\"paths\": {\"@shop/db\": [\"libs/db/index.ts\"]}}}")
                .file("apps/api/main.ts", "import 'express'; import '@shop/db'")
                .file("apps/web/main.ts", "import 'react'");
        Stream.of("apps/api", "apps/web", "libs/db")
                .forEach(dir -> nx.file(dir + "/project.json", "{}")
                        .file(dir + "/tsconfig.json", "{\"extends\": \"../../tsconfig.base.json\"}"));

        assertThat(Change.of(nx, same -> same.file("libs/db/index.ts", "new")).affected())
                .containsExactly("api", "db");
        assertThat(Change.of(nx, same -> same.rootNeeds("react@19.0.0")).affected())
                .containsExactly("web");
    }

    @Test
    void aTaskRunnersInputsCountAndNoOtherFilesBesideThem() {
        repo.file("turbo.json", """
        {"globalDependencies": ["**/.env.*local", "docs/*.md"],
         "tasks": {"api#build": {"inputs": ["$TURBO_DEFAULT$", "$TURBO_ROOT$/apps/python/*.graphql"]}}}""");

        assertThat(Change.of(repo, same -> same.file("apps/python/schema.graphql", ""))
                        .reasons("api"))
                .containsExactly(
                        "apps/python/schema.graphql was added, and turbo.json declares apps/python/*.graphql as an input");
        assertThat(affectsApi(same -> same.file("docs/guide.md", ""))).isTrue();
        assertThat(affectsApi(same -> same.file("apps/python/main.py", ""))).isFalse();
    }

    @Test
    void aTsconfigThatCannotBeParsedLeavesItsTargetInDoubt() {
        repo.file("apps/api/tsconfig.json", "{");
        Change change = Change.of(repo, same -> same.file("README.md", "new"));

        assertThat(change.affected()).containsExactly("api");
        assertThat(change.reasons("api")).singleElement().asString().startsWith("can't tell: invalid-config");
    }
}
