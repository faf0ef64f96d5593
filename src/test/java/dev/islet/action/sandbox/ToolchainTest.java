package dev.islet.action.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.action.ToolVersions;
import dev.islet.document.ContentCache;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.isolate.plan.Isolator;
import dev.islet.problem.Limits;
import dev.islet.source.DirectoryTree;
import dev.islet.testing.NodeRepo;
import dev.islet.workspace.Family;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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

    @ParameterizedTest
    @CsvSource({"1.0.0, 1, 1.5.0", "1.3.9, 1, 1.3.9", "1.3.9, 2, 1.5.0"})
    void aBunTooOldForTheLockfileIsNotTheOneThatBuilds(String pin, int format, String chosen, @TempDir Path folder) {
        new NodeRepo(folder)
                .json("package.json", "{`name`: `web`, `packageManager`: `bun@" + pin + "`}")
                .json(
                        "bun.lock",
                        "{`lockfileVersion`: " + format + ", `workspaces`: {``: {`name`: `web`}}, `packages`: {}}");
        Selection selection =
                new Isolator(Limits.DEFAULT, ContentCache.NONE).select(new DirectoryTree(folder), "web", Options.NONE);

        assertThat(Toolchain.choose(
                        BuildTool.of(Family.BUN),
                        List.of(ToolVersions.of(selection, Family.BUN).manager()),
                        List::of))
                .isEqualTo(chosen);
    }
}
