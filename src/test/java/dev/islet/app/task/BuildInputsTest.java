package dev.islet.app.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.document.Documents;
import dev.islet.problem.Limits;
import dev.islet.source.MemoryTree;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BuildInputsTest {
    private final MemoryTree tree =
            new MemoryTree().put("js/package.json", "{}").put("js/package-lock.json", "{}");
    private String manifest = "{}";

    private BuildInputsTest file(String path, String text) {
        tree.put(path.startsWith("/") ? path.substring(1) : "js/" + path, text.replace('\'', '"'));
        return this;
    }

    private BuildInputs inputs() {
        file("apps/api/package.json", manifest)
                .file("packages/core/package.json", "{'name': 'core'}")
                .file("packages/other/package.json", "{'name': 'other'}");
        Workspace workspace =
                Workspace.open(new Documents(tree, Limits.DEFAULT), "js", Optional.of(List.of("apps/*", "packages/*")));
        return BuildInputs.of(workspace, Set.of("js/apps/api"), Map.of());
    }

    @Test
    void followsExtendsIncludeRootDirsAndTypeRoots() {
        file(
                        "config/base.json",
                        "{'compilerOptions': {'typeRoots': ['../typings', '../node_modules/@types'], 'rootDirs': ['../generated']}}")
                .file(
                        "apps/api/tsconfig.json",
                        "{'extends': '../../config/base.json', 'include': ['src', '../../types/**/*.ts', '../../*.d.ts']}");
        Stream.of(
                        "typings/a/index.d.ts",
                        "generated/a.ts",
                        "types/a.ts",
                        "env.d.ts",
                        "docs/a.ts",
                        "node_modules/@types/a.ts")
                .forEach(path -> file(path, ""));

        assertThat(inputs().paths())
                .containsExactlyInAnyOrder(
                        "js/config/base.json", "js/typings", "js/generated", "js/types", "js/env.d.ts");
    }

    @Test
    void anAliasCountsOnlyIfSomethingImportsIt() {
        file(
                        "apps/api/tsconfig.json",
                        "{'compilerOptions': {'baseUrl': '../..', 'paths': {'@acme/*': ['packages/*/src'], '~/*': ['shared/*']}}}")
                .file(
                        "apps/api/src/deep/main.ts",
                        "import type { A } from '@acme/core';\nconst b = await import('~/used.js');")
                .file("shared/used.ts", "export * from './helper';")
                .file("shared/helper/index.ts", "")
                .file("shared/unused.ts", "")
                .file("packages/core/src/index.ts", "")
                .file("packages/other/src/index.ts", "");

        assertThat(inputs().packageDirs()).containsExactly("js/packages/core");
        assertThat(inputs().paths()).containsExactlyInAnyOrder("js/shared/used.ts", "js/shared/helper");
    }

    @Test
    void referencesBringPackagesInAndSolutionFilesLoseTheRest() {
        file("package.json", "{'scripts': {'build': 'tsc -b packages/tsconfig.build.json'}}")
                .file("tsconfig.json", "{'references': [{'path': 'apps/api'}, {'path': 'packages/other'}]}")
                .file(
                        "packages/tsconfig.build.json",
                        "{'references': [{'path': 'core'}, {'path': 'other/tsconfig.json'}]}")
                .file("apps/api/tsconfig.json", "{'references': [{'path': '../../packages/core'}]}")
                .file("packages/core/tsconfig.json", "{}")
                .file("packages/other/tsconfig.json", "{}");

        BuildInputs inputs = inputs();
        assertThat(inputs.packageDirs()).containsExactly("js/packages/core");
        assertThat(inputs.rewritten().get("js/tsconfig.json"))
                .contains("apps/api")
                .doesNotContain("other");
        assertThat(inputs.rewritten().get("js/packages/tsconfig.build.json"))
                .contains("core")
                .doesNotContain("other");
    }

    @Test
    void followsWhatBuildScriptsAndConfigsNameButNotOtherScripts() {
        manifest =
                "{'scripts': {'build': 'run-s make:*', 'make:js': 'node ../../scripts/build.js --schema=../../../proto/*.proto', 'lint': 'node ../../scripts/lint.js'}}";
        file(
                        "apps/api/tsup.config.ts",
                        "import base from '../../config/tsup';\nexport default { ...base, publicDir: '../../assets', root: '../..' };")
                .file("scripts/build.js", "require('./lib/banner')")
                .file("/proto/a.proto", "");
        Stream.of("scripts/lib/banner.js", "scripts/lint.js", "config/tsup.ts", "assets/logo.svg")
                .forEach(path -> file(path, ""));

        assertThat(inputs().paths())
                .containsExactlyInAnyOrder(
                        "js/scripts/build.js", "js/scripts/lib/banner.js", "js/config/tsup.ts", "js/assets");
        assertThat(inputs().aboveWorkspace()).containsExactly("proto");
    }

    @Test
    void followsRelativeImportsOutOfThePackage() {
        file(
                        "apps/api/src/main.ts",
                        "import a from '../../../lib/a.json';\nimport b from '../local';\nimport c from '../../../../../outside';")
                .file("lib/a.json", "{}");

        assertThat(inputs().paths()).containsExactly("js/lib/a.json");
        assertThat(inputs().aboveWorkspace()).isEmpty();
    }

    @Test
    void styleSheetsAndDeclaredInputsShipButNotWhatIsOnlyMentioned() {
        file("apps/api/src/a.css", "@import '../../../styles/base.css'; @source '../../../packages/other';")
                .file("apps/api/src/a.js", "require('fs').readFileSync('../../data/a.txt')")
                .file("styles/base.css", "a { background: url(logo.svg) }")
                .file("turbo.json", "{'globalDependencies': ['proto/*', '.env', '.github/**']}");
        Stream.of("styles/logo.svg", "data/a.txt", "proto/a.proto", ".env", ".github/ci.yml")
                .forEach(path -> file(path, ""));

        assertThat(inputs().paths())
                .containsExactlyInAnyOrder("js/styles/base.css", "js/styles/logo.svg", "js/proto/a.proto");
        assertThat(inputs().packageDirs()).isEmpty();
    }

    @Test
    void aBrokenTsconfigFailsUnlessItIsATemplate() {
        file("apps/api/templates/tsconfig.json", "{<%= options %>}");
        assertThat(inputs().paths()).isEmpty();

        file("apps/api/tsconfig.json", "{");
        assertThatThrownBy(this::inputs).hasMessageContaining("js/apps/api/tsconfig.json");
    }
}
