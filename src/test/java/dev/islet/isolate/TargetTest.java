package dev.islet.isolate;

import static dev.islet.isolate.Monorepo.shop;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.archive.Format;
import dev.islet.document.ContentCache;
import dev.islet.isolate.plan.Isolator;
import dev.islet.problem.Limits;
import dev.islet.source.Entry;
import dev.islet.source.MemoryTree;
import dev.islet.workspace.Family;
import dev.islet.workspace.Project;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TargetTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "api",
                "  api\t",
                "apps/api",
                "./apps/api/",
                "apps\\api",
                "/apps/api",
                "js/apps/api",
                "js/apps/api/package.json"
            })
    void isFoundHoweverItIsTypedInAWorkspaceBelowTheRoot(String target) {
        assertThat(shop(Family.PNPM).below("js").isolate(target).textsUnder(""))
                .isEqualTo(shop(Family.PNPM).isolate("api").textsUnder(""));
    }

    @ParameterizedTest
    @EnumSource
    void filesAsPeopleSaveThemGiveTheSameArtifact(Family family) {
        Map<String, String> clean = shop(family).isolate("api").textsUnder("");
        List<Function<String, byte[]>> savers = List.of(
                text -> text.replace("\n", "\r\n").getBytes(UTF_8),
                text -> ("\uFEFF" + text).getBytes(UTF_8),
                text -> ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_16LE),
                text -> text.getBytes(StandardCharsets.UTF_16),
                text -> (text.startsWith("{") ? text.replace("  ", "\t") : text)
                        .stripTrailing()
                        .getBytes(UTF_8));

        savers.forEach(
                saver -> assertThat(shop(family).savedAs(saver).isolate("api").textsUnder(""))
                        .isEqualTo(clean));
    }

    @Test
    void aCommentMayBeInALegacyCodePage() {
        Monorepo repo = shop(Family.PNPM)
                .edited("pnpm-workspace.yaml", text -> "# für alle\n" + text)
                .savedAs(text -> text.getBytes(StandardCharsets.ISO_8859_1));

        assertThat(repo.isolate("api").textsUnder(""))
                .isEqualTo(shop(Family.PNPM).isolate("api").textsUnder(""));
    }

    @Test
    void anUnknownTargetNamesTheNearest() {
        assertThat(shop(Family.NPM).refusal("apj").describe()).contains("unknown-target", "Nearest: api");
        assertThat(shop(Family.NPM).refusal("apps/apj").describe()).contains("Nearest: apps/api");
    }

    @Test
    void aNameInTwoWorkspacesListsBoth() {
        Monorepo repo = shop(Family.NPM).below("one");
        MemoryTree tree = repo.tree()
                .put("two/pnpm-workspace.yaml", "packages: [api]")
                .put("two/api/package.json", "{\"name\": \"api\"}");

        assertThatThrownBy(() -> PlannedArtifact.of(tree, "api"))
                .hasMessageContaining("ambiguous-target")
                .hasMessageContaining("./one/apps/api, ./two/api");
        assertThat(PlannedArtifact.of(tree, "./one/apps/api").paths()).contains("packages/core/index.js");
    }

    @Test
    void aWorkspaceWithoutALockfileYieldsToTheOneAroundIt() {
        Monorepo repo = shop(Family.PNPM).file("apps/package.json", "{\"workspaces\": [\"*\"]}");

        assertThat(repo.isolate("apps/api").paths()).contains("pnpm-lock.yaml", "packages/core/index.js");
    }

    @Test
    void aRootWithoutAManifestIsNoTarget() {
        assertThat(shop(Family.PNPM)
                        .edited("package.json", text -> null)
                        .refusal(".")
                        .describe())
                .contains("unknown-target", "api");
    }

    @Test
    void aRepositoryWithoutJavaScript() {
        assertThatThrownBy(() -> PlannedArtifact.of(new MemoryTree().put("pom.xml", ""), "api"))
                .hasMessageContaining("workspace-not-found");
    }

    @Test
    void workspaceGlobsExcludeAndSkipInstalledPackages() {
        MemoryTree tree =
                new MemoryTree().put("pnpm-workspace.yaml", "packages: ['libs/**', '!**/fixtures/**', './tool/']");
        Stream.of(
                        "libs/a",
                        "libs/deep/b",
                        "libs/a/fixtures/c",
                        "libs/a/node_modules/d",
                        "libs/.cache/e",
                        "tool",
                        "tool/f")
                .forEach(dir -> tree.put(dir + "/package.json", "{}"));

        assertThat(new Isolator(Limits.DEFAULT, ContentCache.NONE)
                        .workspaces(tree)
                        .get(0)
                        .projects())
                .extracting(Project::dir)
                .containsExactly("", "libs/a", "libs/deep/b", "tool");
    }

    @Test
    void aSubmoduleThatCannotBeFetchedIsLeftOutOnRequest() {
        Monorepo repo = shop(Family.NPM).file("apps/api/paid", Entry.Kind.SUBMODULE, new byte[0]);

        assertThat(repo.refusal("api").describe()).contains("submodule-unavailable", "!apps/api/paid");
        assertThat(repo.isolate("api", "'extraFiles': ['!apps/api/paid']").paths())
                .contains("index.js");
    }

    @Test
    void theRequestWinsOverTheTargetsConfigWhichKnowsOlderNames() {
        Monorepo repo = shop(Family.NPM)
                .with("apps/api", "{'scripts': {'start': 'node .', 'lint': 'x', 'test': 'y'}}")
                .file("apps/api/.gitignore", "out")
                .file("apps/api/out/x.js", "")
                .file(
                        "apps/api/isolate.config.json",
                        "{\"$schema\": \"x\", \"pickFromScripts\": [\"lint\"], \"buildOutputDir\": \"out\"}");

        assertThat(repo.isolate("api").scripts("")).containsOnlyKeys("start", "lint");
        assertThat(repo.isolate("api").paths()).contains("out/x.js");
        assertThat(repo.isolate("api", "'pickFromScripts': ['test']").scripts(""))
                .containsOnlyKeys("start", "test");
    }

    @Test
    void theRootsConfigCountsForTheTargetThatItNames() {
        Monorepo repo = shop(Family.NPM)
                .file("isolate.config.json", "{\"targetPackagePath\": \"./apps/api\", \"format\": \"zip\"}");

        assertThat(repo.isolate(".").plan().contents().target()).isEqualTo("api");
        assertThat(repo.isolate("api").plan().format()).isEqualTo(Format.ZIP);
        assertThat(repo.isolate("web").plan().format()).isEqualTo(Format.TGZ);
    }

    @Test
    void workspaceRootAndPackagesCanBeNamed() {
        Monorepo repo = shop(Family.YARN_CLASSIC)
                .edited("package.json", text -> text.replace("apps/*", "none"))
                .file(
                        "apps/api/isolate.config.json",
                        "{\"workspaceRoot\": \"../..\", \"workspacePackages\": [\"*/*\"]}");

        assertThat(repo.isolate("apps/api").paths()).contains("packages/core/index.js");
        assertThat(repo.refusal("apps/api", "'workspaceRoot': '../../..'").describe())
                .contains("invalid-option", "workspaceRoot");
    }

    @Test
    void aMistakeInTheConfigNamesTheFile() {
        assertThat(shop(Family.NPM)
                        .file("apps/api/isolate.config.json", "{\"forceNPM\": true}")
                        .refusal("api")
                        .describe())
                .contains("unknown-option", "apps/api/isolate.config.json", "Nearest: forceNpm");
    }

    @Test
    void aConfigThatIsCodeIsNotRun() {
        Monorepo repo = shop(Family.NPM).file("apps/api/isolate.config.ts", "export default {}");

        assertThat(repo.refusal("api").describe()).contains("config-is-code", "isolate.config.json");
        assertThat(repo.isolate("api", "'forceNpm': true").warnings()).containsExactly("config-is-code");
    }
}
