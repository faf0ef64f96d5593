package dev.islet.build;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.build.sandbox.BuildTool;
import dev.islet.build.sandbox.ToolVersions;
import dev.islet.build.sandbox.Toolchain;
import dev.islet.document.ContentCache;
import dev.islet.isolate.Isolator;
import dev.islet.isolate.Monorepo;
import dev.islet.isolate.Options;
import dev.islet.problem.Limits;
import dev.islet.workspace.Family;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ToolchainTest {
    private static String node(String... ranges) {
        return Toolchain.choose(
                BuildTool.NODE, List.of(ranges), () -> List.of("21.6.0", "21.7.3", "24.14.0", "24.14.1", "24.99.0"));
    }

    @Test
    void takesAFixedReleaseWhereOneFitsSoThatNoDayDiffers() {
        assertThat(node()).startsWith("24.").isIn(BuildTool.NODE.preferred());
        assertThat(node(">=18", "22")).startsWith("22.").isIn(BuildTool.NODE.preferred());
        assertThat(node(">=18", "20.11.1")).isEqualTo("20.11.1");
    }

    @Test
    void asksTheRegistryForTheRest() {
        assertThat(node("21")).isEqualTo("21.7.3");
        assertThat(node(">=24.14.0", "24.14")).isEqualTo("24.14.1");
    }

    @Test
    void theFirstOfTwoContradictingRangesWins() {
        assertThat(node(">=22.13", "20")).startsWith("24.");
    }

    @ParameterizedTest
    @ValueSource(strings = {"99", "https://example.com/node.tgz", "--registry=x"})
    void refusesWhatIsNoPublishedVersion(String range) {
        assertThatThrownBy(() -> node(range)).hasMessageContainingAll("tool-unavailable", range);
    }

    @Test
    void aBunTooOldForTheLockfileIsNotTheOneThatBuilds() {
        Monorepo repo = Monorepo.monorepo(Family.BUN).app("web").with("", "{'packageManager': 'bun@1.0.0'}");

        assertThat(ToolVersions.of(
                                new Isolator(Limits.DEFAULT, ContentCache.NONE)
                                        .select(repo.tree(), "web", Options.NONE),
                                Family.BUN)
                        .manager())
                .isEmpty();
    }
}
