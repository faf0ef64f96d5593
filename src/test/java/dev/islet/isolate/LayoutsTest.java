package dev.islet.isolate;

import static dev.islet.isolate.Monorepo.shop;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.ContentCache;
import dev.islet.document.JsonWriter;
import dev.islet.isolate.plan.Isolator;
import dev.islet.problem.Limits;
import dev.islet.source.Entry;
import dev.islet.workspace.Family;
import dev.islet.workspace.Project;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class LayoutsTest {
    @ParameterizedTest
    @CsvSource({"6, node-modules, true", "6, pnp, false", "8, node-modules, false"})
    void aCycleThroughTheTargetIsRefusedWhereYarnWouldNotLinkIt(int version, String linker, boolean refused) {
        Monorepo repo = Monorepo.monorepo(Family.YARN_BERRY)
                .app("api", "core")
                .library("core", "api")
                .file(".yarnrc.yml", "nodeLinker: " + linker + "\n")
                .edited("yarn.lock", text -> text.replace("  version: 8\n", "  version: " + version + "\n"));

        assertThat(repo.isolate("api", "'layout': 'workspace'").paths()).contains("packages/core/package.json");
        if (refused) {
            assertThat(repo.refusal("api").describe()).contains("cannot-relocate", "core depends on the target");
        } else {
            assertThat(repo.isolate("api").paths()).contains("packages/core/package.json");
        }
    }

    @ParameterizedTest
    @EnumSource
    void theWorkspaceLayoutIsReadyToBuild(Family family) {
        Monorepo repo = shop(family)
                .rootNeeds("dev:compiler@1.0.0", "dev:linter@1.0.0")
                .library("core", "dev:config")
                .library("config")
                .with("", "{'scripts': {'prepare': 'husky', 'build': 'compiler'}}")
                .with("apps/api", "{'files': ['dist']}")
                .file("apps/api/src/main.ts", "")
                .file("tsconfig.base.json", "{}")
                .file("README.md", "");
        PlannedArtifact artifact = repo.isolate("api", "'layout': 'workspace'");

        assertThat(artifact.paths())
                .contains("apps/api/src/main.ts", "packages/config/index.js", "tsconfig.base.json")
                .doesNotContain("apps/web/index.js", "README.md");
        assertThat(artifact.text(family.lockfile()))
                .contains("compiler", "linter")
                .doesNotContain("other");
        assertThat(artifact.scripts("")).containsOnlyKeys("build");
        assertThat(repo.isolate("api", "'layout': 'workspace'", "'rootTools': ['compiler']")
                        .text(family.lockfile()))
                .contains("compiler")
                .doesNotContain("linter");
    }

    @ParameterizedTest
    @EnumSource
    void dockersJsonFolderChangesOnlyWithADependency(Family family) {
        Function<Monorepo, Map<String, String>> json =
                repo -> repo.isolate("api", "'layout': 'docker'").textsUnder("json");
        Monorepo edited = shop(family)
                .file("apps/api/index.js", "changed")
                .with("apps/api", "{'description': 'new', 'scripts': {'test': 'x'}}")
                .app("web", "more@1.0.0");

        assertThat(json.apply(shop(family)))
                .containsKeys("json/" + family.lockfile(), "json/packages/core/package.json")
                .doesNotContainKey("json/apps/api/index.js");
        assertThat(json.apply(edited)).isEqualTo(json.apply(shop(family)));
        assertThat(json.apply(shop(family).published("mid@1.0.0", "leaf@2.0.0")))
                .isNotEqualTo(json.apply(shop(family)));
    }

    @Test
    void dockersJsonFolderHasAStandInForEachLinkedCommand() {
        PlannedArtifact artifact = shop(Family.NPM)
                .with("packages/core", "{'bin': './cli.sh'}")
                .file("packages/core/cli.sh", "#!/bin/sh\necho real")
                .isolate("api", "'layout': 'docker'");

        assertThat(artifact.text("json/packages/core/cli.sh"))
                .startsWith("#!/bin/sh\n")
                .doesNotContain("real");
        assertThat(artifact.file("full/packages/core/cli.sh").kind()).isEqualTo(Entry.Kind.EXECUTABLE);
    }

    @Test
    void forceNpmTakesFactsFromTheRegistryAndVersionsFromTheLockfile() {
        PlannedArtifact artifact = shop(Family.YARN_BERRY)
                .with("", "{'packageManager': 'yarn@4.0.0'}")
                .file(".yarnrc.yml", "npmScopes: {acme: {npmRegistryServer: 'https://example.com'}}")
                .isolate("api", "'forceNpm': true");

        assertThat(JsonWriter.compact(artifact.json("package-lock.json")
                                .path("packages")
                                .path("node_modules/mid"))
                        .replace('"', '\''))
                .isEqualTo(
                        "{'version':'1.0.0','integrity':'sha512-registry','hasInstallScript':true,'bin':{'mid':'cli.js'},'dependencies':{'leaf':'1.0.0'}}");
        assertThat(artifact.json("package.json").has("packageManager")).isFalse();
        assertThat(artifact.text(".npmrc")).isEqualTo("@acme:registry=https://example.com\n");
    }

    @Test
    void forceNpmRefusesAnotherManagersPatch() {
        Monorepo repo = shop(Family.BUN)
                .edited(
                        "bun.lock",
                        text -> text.replaceFirst("\\{", "{\"patchedDependencies\": {\"mid@1.0.0\": \"mid.patch\"},"))
                .file("mid.patch", "");

        assertThat(repo.isolate("api").paths()).contains("mid.patch");
        assertThat(repo.refusal("api", "'forceNpm': true").describe()).contains("patch-not-portable", "mid@1.0.0");
    }

    @Test
    void aVersionThatNpmLockedOutOfRangeIsPinned() {
        Monorepo repo = shop(Family.NPM)
                .with("", "{'overrides': {'leaf': '^7.0.0'}}")
                .edited("package-lock.json", text -> text.replace("\"leaf\": \"1.0.0\"", "\"leaf\": \"^0.5.0\""));
        PlannedArtifact artifact = repo.isolate("api");

        assertThat(artifact.json("package-lock.json")
                        .at("/packages/node_modules~1mid/dependencies/leaf")
                        .asString())
                .isEqualTo("1.0.0");
        assertThat(artifact.json("package.json").has("overrides")).isFalse();
    }

    @Test
    void rootSettingsThatWereIdleInTheTargetStayIdle() {
        PlannedArtifact artifact = shop(Family.NPM)
                .with("", "{'engines': {'node': '>=20'}, 'packageManager': 'npm@11.0.0'}")
                .with("apps/api", "{'overrides': {'leaf': '9.0.0'}}")
                .isolate("api");

        assertThat(artifact.json("package.json").propertyNames())
                .contains("engines", "packageManager")
                .doesNotContain("overrides");
    }

    @Test
    void packagesComeInTheOrderOfTheirBuilds() {
        Monorepo repo = shop(Family.PNPM)
                .app("api", "core", "base")
                .library("core", "dev:base", "api")
                .library("base");
        Selection selection = new Isolator(Limits.DEFAULT, ContentCache.NONE)
                .select(repo.tree(), "api", Options.NONE.with(Option.LAYOUT, "workspace"));

        assertThat(selection.packages()).extracting(Project::name).containsExactly("base", "core", "api");
    }
}
