package dev.islet.isolate;

import static dev.islet.isolate.Monorepo.monorepo;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.workspace.Family;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Applications that share the root's manifest. */
class SubprojectTest {
    private static Monorepo nx(Family family) {
        return monorepo(family)
                .rootNeeds("ms@2.0.0", "pino-pretty@1.0.0", "rxjs@7.0.0", "dev:tslib@2.0.0", "dev:nx@1.0.0")
                .with("", "{'main': 'gone.js', 'scripts': {'start': 'nx serve', 'postinstall': 'nx report'}}")
                .file("nx.json", "{}")
                .file("tsconfig.json", "{\"compilerOptions\": {\"paths\": {\"@it/words\": [\"libs/words/index.ts\"]}}}")
                .file("services/api/project.json", "{\"name\": \"backend\"}")
                .file(
                        "services/api/src/main.ts",
                        "import '@it/words'; log({ target: 'pino-pretty' }); read('./views/a.html')")
                .file("services/api/src/main.spec.ts", "import 'rxjs'")
                .file("services/other/project.json", "{}")
                .file("services/other/main.ts", "import 'rxjs'")
                .file("libs/words/project.json", "{}")
                .file("libs/words/index.ts", "import 'ms'")
                .file("views/a.html", "")
                .file("docs/a.md", "");
    }

    @ParameterizedTest
    @EnumSource
    void getsJustTheRootsDependenciesThatItUses(Family family) {
        PlannedArtifact artifact = nx(family)
                .built("dist/services/api/main.js", "require('tslib'); require('ms')")
                .isolate("backend");

        assertThat(artifact.dependencies("")).containsExactlyInAnyOrder("ms", "pino-pretty", "tslib");
        assertThat(artifact.text(family.lockfile())).contains("tslib").doesNotContain("rxjs");
        assertThat(artifact.scripts("")).containsExactly(Map.entry("start", "node dist/services/api/main.js"));
        assertThat(artifact.paths())
                .contains("dist/services/api/main.js", "libs/words/index.ts", "views/a.html")
                .noneMatch(path -> path.contains("other") || path.contains("docs"));
        assertThat(artifact.plan().contents().target()).isEqualTo("backend");
        assertThat(artifact.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"backend", "services/api", "./services/api/"})
    void isATargetByNameOrFolderAlsoBesideAManifestOfItsOwn(String target) {
        Monorepo repo = nx(Family.NPM).file("services/api/package.json", "{\"name\": \"@it/api\"}");

        assertThat(repo.isolate(target).plan().contents().packages().get(0).sourceDir())
                .isEqualTo("services/api");
    }

    @Test
    void itsWorkspaceLayoutLeavesTheOtherApplicationsOut() {
        assertThat(nx(Family.PNPM).isolate("backend", "'layout': 'workspace'").paths())
                .contains("nx.json", "services/api/project.json", "libs/words/project.json")
                .noneMatch(path -> path.contains("other"));
    }

    @Test
    void aMistypedNameIsOfferedTheProjects() {
        assertThat(nx(Family.NPM).refusal("backnd").describe()).contains("unknown-target", "backend");
    }
}
