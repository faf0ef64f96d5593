package dev.islet.isolate;

import static dev.islet.isolate.Monorepo.shop;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.workspace.Family;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

class ScriptsTest {
    private static final String SCRIPTS =
            "{'scripts': {'build': 'tsc', 'gcp-build': 'tsc', 'prepare': 'tsc', 'start': 'npm run serve', 'serve': 'node .',"
                    + " 'postinstall': 'node setup/run.js'}}";

    @Test
    void theTargetKeepsWhatInstallsAndStartsIt() {
        PlannedArtifact artifact = shop(Family.NPM)
                .with("apps/api", SCRIPTS)
                .with("apps/api", "{'files': []}")
                .file("apps/api/setup/run.js", "")
                .with("packages/core", SCRIPTS)
                .isolate("api");

        assertThat(artifact.scripts("")).containsOnlyKeys("start", "serve", "postinstall");
        assertThat(artifact.paths()).contains("setup/run.js");
        assertThat(artifact.scripts("packages/core")).containsKey("postinstall").doesNotContainKey("prepare");
    }

    @Test
    void omitFromScriptsKeepsTheOthers() {
        assertThat(shop(Family.NPM)
                        .with("apps/api", SCRIPTS)
                        .isolate("api", "'omitFromScripts': ['build', 'prepare']")
                        .scripts(""))
                .containsOnlyKeys("gcp-build", "start", "serve", "postinstall");
    }

    @ParameterizedTest
    @EnumSource
    void aHookThatCallsADroppedToolIsLeftOutWithAWarning(Family family) {
        Monorepo repo = shop(family)
                .app("api", "leaf@2.0.0", "dev:prisma@1.0.0")
                .with(
                        "apps/api",
                        "{'scripts': {'preinstall': 'CI=1 leaf check', 'postinstall': 'echo hi && yarn generate', 'generate': 'npx prisma generate'}}");

        assertThat(repo.isolate("api").scripts("")).containsOnlyKeys("preinstall");
        assertThat(repo.isolate("api").warnings()).containsExactly("hook-dropped");
        assertThat(repo.isolate("api", "'includeDevDependencies': true").scripts(""))
                .containsOnlyKeys("preinstall", "postinstall", "generate");
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "PNPM")
    void patchPackageMovesToTheTargetWithThePatchesThatItNeeds(Family family) {
        PlannedArtifact artifact = shop(family)
                .rootNeeds("dev:patch-package@8.0.0")
                .with("", "{'scripts': {'postinstall': 'patch-package && husky'}}")
                .file("patches/mid+1.0.0.patch", "")
                .file("patches/other+1.0.0.patch", "")
                .isolate("api");

        assertThat(artifact.paths()).contains("patches/mid+1.0.0.patch").doesNotContain("patches/other+1.0.0.patch");
        assertThat(artifact.scripts("")).containsExactly(Map.entry("postinstall", "patch-package"));
        assertThat(artifact.edges()).contains("api@1.0.0 > patch-package@8.0.0");
    }

    @Test
    void theCommandsOfAToolThatBunTakesFromAUrlAreKnown() {
        String url = "https://example.com/tool.tgz";
        Monorepo repo = shop(Family.BUN)
                .with(
                        "apps/api",
                        "{'devDependencies': {'tool': '" + url + "'}, 'scripts': {'postinstall': 'generate'}}")
                .published("tool@" + url)
                .edited("bun.lock", text -> {
                    JsonNode lockfile = Monorepo.json(text);
                    lockfile.withObjectProperty("packages")
                            .putArray("tool")
                            .add("tool@" + url)
                            .addObject()
                            .putObject("bin")
                            .put("generate", "cli.js");
                    return lockfile.toString();
                });

        assertThat(repo.isolate("api").warnings()).containsExactly("hook-dropped");
    }

    @Test
    void aPatchThatWouldHitAnotherVersionIsRefused() {
        Monorepo repo = shop(Family.NPM)
                .rootNeeds("dev:patch-package@8.0.0")
                .with("", "{'scripts': {'postinstall': 'patch-package'}}")
                .file("patches/leaf+1.0.0.patch", "");

        assertThat(repo.refusal("api").describe()).contains("patch-not-portable", "leaf+1.0.0.patch");
    }

    @Test
    void aDevDependencyThatAloneMeetsAPeerBecomesADependency() {
        PlannedArtifact artifact = shop(Family.YARN_CLASSIC)
                .library("core", "dev:host@1.0.0", "dev:tool@1.0.0")
                .with("packages/core", "{'peerDependencies': {'host': '*'}}")
                .isolate("api");

        assertThat(artifact.json("packages/core/package.json")
                        .path("dependencies")
                        .propertyNames())
                .containsExactly("host");
        assertThat(artifact.warnings()).containsExactly("peer-added");
    }
}
