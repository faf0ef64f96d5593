package dev.islet.isolate;

import static dev.islet.isolate.Monorepo.shop;
import static dev.islet.workspace.Family.NPM;
import static dev.islet.workspace.Family.PNPM;
import static dev.islet.workspace.Family.YARN_BERRY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.Json;
import dev.islet.problem.Problem;
import dev.islet.workspace.Family;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ManifestFormsTest {
    private static Monorepo withPublishedCore(Family family) {
        return shop(family)
                .with(
                        "packages/core",
                        "{'main': 'src/index.ts', 'files': ['dist'], 'publishConfig': {'main': 'dist/index.js'}}")
                .file("packages/core/src/index.ts", "export const word: string = 'source';")
                .file("packages/core/dist/index.js", "exports.word = 'built';");
    }

    private static String mainOfCore(PlannedArtifact artifact) {
        return Json.text(artifact.json("packages/core/package.json").path("main"));
    }

    @ParameterizedTest
    @CsvSource({"PNPM, dist/index.js", "YARN_BERRY, dist/index.js", "NPM, src/index.ts"})
    void publishConfigAppliesWhereTheManagerPacksWithIt(Family family, String main) {
        PlannedArtifact artifact = withPublishedCore(family).isolate("api");

        assertThat(mainOfCore(artifact)).isEqualTo(main);
        assertThat(artifact.paths()).contains("packages/core/src/index.ts", "packages/core/dist/index.js");
        assertThat(artifact.warnings()).isEmpty();
    }

    @Test
    void importsAreFollowedThroughTheManifestThatShips() {
        PlannedArtifact published = withPublishedCore(PNPM)
                .file("packages/core/src/index.ts", "export { word } from './word';")
                .file("packages/core/src/word.ts", "")
                .file("apps/api/index.js", "require('core')")
                .with("apps/api", "{'scripts': {'start': 'node index.js'}}")
                .isolate("api");
        PlannedArtifact fromYaml = shop(PNPM)
                .edited("packages/core/package.json", any -> null)
                .file("packages/core/package.yaml", "{name: core, exports: {./a: ./b.js}, dependencies: {mid: 1.0.0}}")
                .file("packages/core/b.js", "")
                .file("apps/api/index.js", "require('core/a')")
                .with("apps/api", "{'scripts': {'start': 'node index.js'}}")
                .isolate("api");

        assertThat(published.warnings()).isEmpty();
        assertThat(fromYaml.warnings()).isEmpty();
    }

    @Test
    void publishConfigWaitsWhereTheSourcesServe() {
        assertThat(List.of(
                        withPublishedCore(PNPM).isolate("api", "'layout': 'workspace'"),
                        withPublishedCore(PNPM)
                                .with("apps/api", "{'scripts': {'start': 'tsx index.js'}}")
                                .isolate("api"),
                        withPublishedCore(PNPM)
                                .with("packages/core", "{'files': ['src', 'dist']}")
                                .isolate("api"),
                        withPublishedCore(PNPM)
                                .with("packages/core", "{'publishConfig': {'main': 'dist/never-built.js'}}")
                                .isolate("api")))
                .extracting(ManifestFormsTest::mainOfCore)
                .containsOnly("src/index.ts");
    }

    @Test
    void publishConfigAppliesToSourcesThatNodeCannotRun() {
        assertThat(mainOfCore(withPublishedCore(PNPM)
                        .with("packages/core", "{'files': ['src', 'dist']}")
                        .file("packages/core/src/index.ts", "export { word } from './word';")
                        .file("packages/core/src/word.ts", "")
                        .isolate("api")))
                .isEqualTo("dist/index.js");
    }

    @Test
    void aFolderOfCommandsGetsStandInsAndIsInNpmsLockfile() {
        Monorepo repo = shop(PNPM)
                .with("packages/core", "{'directories': {'bin': './bin'}}")
                .file("packages/core/bin/greet", "#!/bin/sh\necho hello");

        assertThat(repo.isolate("api", "'layout': 'docker'").text("json/packages/core/bin/greet"))
                .startsWith("#!/bin/sh\n");
        assertThat(Json.stringMap(repo.isolate("api", "'forceNpm': true")
                        .json("package-lock.json")
                        .path("packages")
                        .path("packages/core")
                        .path("bin")))
                .isEqualTo(Map.of("greet", "bin/greet"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            package.yaml  | name: core;version: 1.0.0;dependencies:;  mid: 1.0.0
            package.json5 | {name: 'core', version: '1.0.0', // ours;dependencies: {mid: '1.0.0',}}
            """)
    void pnpmTakesOtherFormats(String name, String lines) {
        PlannedArtifact artifact = shop(PNPM)
                .edited("packages/core/package.json", any -> null)
                .file("packages/core/" + name, lines.replace(';', '\n'))
                .isolate("api");

        assertThat(artifact.edges()).contains("core@1.0.0 > mid@1.0.0");
        assertThat(artifact.json("packages/core/package.json")
                        .path("dependencies")
                        .has("mid"))
                .isTrue();
    }

    @Test
    void toOtherManagersAPackageYamlIsJustAFile() {
        assertThat(shop(NPM)
                        .file("packages/haskell/package.yaml", "name: [")
                        .isolate("api")
                        .warnings())
                .isEmpty();
    }

    private static Monorepo withPatchedCore(Monorepo repo) {
        String spec = "patch:core@workspace%3Apackages/core#~/core.patch";
        return repo.file("core.patch", "the patch")
                .edited("apps/api/package.json", manifest -> manifest.replace("workspace:*", spec))
                .edited("packages/core/package.json", manifest -> manifest.replace("  ", "\t"))
                .edited(
                        "yarn.lock",
                        lock -> lock.replace("\"core\": \"workspace:*\"", "core: \"" + spec + "\"")
                                + "\n\"core@%s\":\n  version: 0.0.0-use.local\n  resolution: \"core@%s::version=1.0.0&hash=b7092d\"\n  checksum: 10c0/x\n"
                                        .formatted(spec, spec));
    }

    @Test
    void aWorkspacePackageThatYarnPatchesShipsByteForByte() {
        PlannedArtifact artifact = withPatchedCore(shop(YARN_BERRY))
                .file("packages/core/.npmignore", "index.js")
                .isolate("api");

        assertThat(artifact.paths()).contains("core.patch", "packages/core/.npmignore", "packages/core/index.js");
        assertThat(artifact.text("packages/core/package.json")).contains("\t\"name\"");
        assertThat(artifact.text("yarn.lock")).contains("resolution: \"core@workspace:packages/core\"");
    }

    @Test
    void aPatchedWorkspacePackageIsRefusedIfItsManifestMustChange() {
        Problem refusal = withPatchedCore(shop(YARN_BERRY).library("core", "dev:tool@1.0.0"))
                .refusal("api");

        assertThat(refusal.describe()).contains("patch-not-portable", "packages/core/package.json");
    }
}
