package dev.islet.inputs;

import static dev.islet.isolate.Monorepo.monorepo;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.Documents;
import dev.islet.isolate.Monorepo;
import dev.islet.problem.Limits;
import dev.islet.workspace.Family;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BuildReadsTest {
    private final Monorepo repo = monorepo(Family.NPM)
            .rootNeeds("dev:nx@20.0.0")
            .app("api", "core")
            .app("web", "core")
            .library("core", "dev:preset")
            .library("preset")
            .library("other")
            .file("apps/backend/schema.graphql", "")
            .file("apps/backend/main.py", "")
            .file("styles/_colors.scss", "");

    private Workspace workspace() {
        return Workspace.open(new Documents(repo.tree(), Limits.DEFAULT), "", Optional.empty());
    }

    private List<String> extraReads() {
        Set<String> reads = new BuildReads(workspace()).pathsReadBy("apps/api");
        List<String> declared = List.of("apps/api", "packages/core", "packages/preset");
        assertThat(reads).containsAll(declared);
        return reads.stream().filter(path -> !declared.contains(path)).toList();
    }

    private void json(String path, String text) {
        repo.file(path, text.replace('\'', '"'));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            apps/api/a.js            | require("other")                                             | [packages/other]
            apps/api/a.js            | require("fs") // as in ../web/index.js                       | []
            packages/core/a.js       | require("fs").cpSync(`${root}/apps/backend`, out)            | [apps/backend]
            apps/api/Makefile        | all: ; tar c ../web/public                                   | [apps/web]
            apps/api/a.scss          | @use "../../styles/colors";                                  | [styles/_colors.scss]
            apps/api/a.css           | a { background: url(../web/logo.svg?v=1#top) }               | [apps/web]
            apps/api/a.css           | @import "other/base.css"; /* @import "web"; */               | [packages/other]
            apps/api/a.vue           | <style>a { mask: url(../backend/main.py) }</style>           | [apps/backend/main.py]
            turbo.json               | {"globalDependencies": ["**/*.graphql", "**/.env.*local"]}   | [apps/backend/schema.graphql]
            turbo.json               | {"global": {"inputs": ["styles"]}}                           | [styles/_colors.scss]
            turbo.json               | {"tasks": {"build": {"inputs": ["$TURBO_ROOT$/apps/backend/*", "!$TURBO_ROOT$/**/*.py"]}}} | [apps/backend/schema.graphql]
            turbo.json               | {"tasks": {"web#build": {"inputs": ["../backend/*"]}, "test": {"inputs": ["../backend/*"]}}} | []
            turbo.json               | {"pipeline": {"build": {"dependsOn": ["^gen"]}, "core#gen": {"inputs": ["../../styles/*"]}}} | [styles/_colors.scss]
            nx.json                  | {"namedInputs": {"default": ["shared"], "shared": ["{workspaceRoot}/**/*.py"]}} | [apps/backend/main.py]
            nx.json                  | {"targetDefaults": {"b*": {"inputs": [{"fileset": "{workspaceRoot}/styles/*"}]}}} | [styles/_colors.scss]
            nx.json                  | {"targetDefaults": {"build": [{"filter": {"projects": ["api"]}, "dependsOn": ["other:gen"]}]}} | [packages/other]
            nx.json                  | {"targetDefaults": {"build": [{"filter": {"projects": ["web"]}, "dependsOn": ["other:gen"]}]}} | []
            """)
    void followsDeclaredImportedAndMentionedEdges(String path, String text, String reads) {
        repo.file(path, text);

        assertThat(extraReads()).hasToString(reads);
    }

    @Test
    void tailwindReadsAllThatItsSourceNames() {
        repo.file("apps/api/a.css", "@import 'tailwindcss' source('../..');");

        assertThat(new BuildReads(workspace()).pathsReadBy("apps/api")).containsExactly("");
    }

    @Test
    void aTurboTaskInheritsFromAnotherPackageUntilItSaysOtherwise() {
        json("turbo.json", "{'tasks': {'build': {'inputs': ['$TURBO_ROOT$/styles/**']}}}");
        json(
                "apps/web/turbo.json",
                "{'extends': ['//'], 'tasks': {'build': {'inputs': ['$TURBO_EXTENDS$', '../backend/*.py']}}}");
        json("apps/api/turbo.json", "{'extends': ['//', 'web']}");

        assertThat(extraReads()).containsExactly("apps/backend/main.py", "apps/web/turbo.json", "styles/_colors.scss");
        json(
                "apps/api/turbo.json",
                "{'extends': ['//', 'web'], 'tasks': {'build': {'extends': false, 'cache': false}}}");
        assertThat(extraReads()).doesNotContain("apps/backend/main.py");
    }

    @Test
    void nxNamesProjectsByTagAndGlobAndItsSettingsMayExtendAFile() {
        json("nx.json", "{'extends': './config/nx.json'}");
        json("config/nx.json", "{'targetDefaults': {'@nx/js:tsc': {'inputs': ['{workspaceRoot}/styles/*']}}}");
        json("packages/other/project.json", "{'tags': ['kind:schema']}");
        json(
                "apps/api/project.json",
                "{'implicitDependencies': ['tag:kind:*'], 'targets': {'build': {'executor': '@nx/js:tsc'}}}");

        assertThat(extraReads()).containsExactly("config/nx.json", "packages/other", "styles/_colors.scss");
    }

    @Test
    void whatIsOnlyMentionedIsNotBuiltFirstAndMayBeBroken() {
        repo.file("apps/api/tool.js", "require('fs').readdirSync('../web'); require('../../packages/other/a')")
                .file("apps/web/tsconfig.json", "{");

        assertThat(extraReads()).containsExactly("apps/web", "packages/other");
        assertThat(InputGraph.of(workspace()).membersUsedBy("apps/api")).containsExactly("packages/other");
    }

    @Test
    void aRootThatOnlyHoldsTheOthersReadsWhatItsHooksName() {
        repo.with("", "{'scripts': {'postinstall': 'sass styles', 'build': 'npm run build -w web'}}");

        assertThat(new BuildReads(workspace()).pathsReadBy("")).containsExactly("styles");
    }

    @Test
    void dotsAloneBringInOtherAppsOnlyForTheCautious() {
        repo.file("apps/api/scripts/build.js", "require('path').resolve(here, '..')");

        assertThat(extraReads()).isEmpty();
        assertThat(new BuildReads(InputGraph.of(workspace()), true).pathsReadBy("apps/api"))
                .contains("apps");
    }

    @Test
    void aRootWithSourcesOfItsOwnReadsThem() {
        repo.file("nx.json", "{}").file("libs/words/project.json", "{}").file("src/main.ts", "");

        assertThat(new BuildReads(workspace()).pathsReadBy("")).contains("src").doesNotContain("apps/web");
    }
}
