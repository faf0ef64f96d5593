package dev.islet.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WhyTest {
    private static List<String> chains(Sample sample, String name) {
        return DependencyChains.of(sample.inventory().contents(), name).chains().stream()
                .map(chain -> chain.stream().map(DependencyChains.Step::name).collect(Collectors.joining(" ")))
                .toList();
    }

    @Test
    void everyDependentAndEveryDirectDependencyHasItsChain() {
        Sample sample = Sample.of(
                "app > a@1",
                "app > b@1",
                "a@1 > mid@1",
                "b@1 > mid@1",
                "mid@1 > x@1",
                "app > core",
                "core > x@1",
                "app > else@1");

        assertThat(chains(sample, "x")).containsExactly("app core x", "app a mid x", "app b mid x");
    }

    @Test
    void noChainGoesRoundACycle() {
        Sample sample = Sample.of(
                "app > core",
                "core > app",
                "core > x@1",
                "x@1 > y@1",
                "y@1 > x@1",
                "app > plugin@1",
                "plugin@1 peer> app");

        assertThat(chains(sample, "x")).containsExactly("app core x");
        assertThat(chains(sample, "app")).containsExactly("app");
    }

    @Test
    void oneVersionMayLieOnTheWayToAnother() {
        Sample sample = Sample.of("app > @s/x@2", "@s/x@2 > @s/x@1");

        assertThat(DependencyChains.of(sample.inventory().contents(), "@s/x").versions())
                .containsExactly("1", "2");
        assertThat(chains(sample, "@s/x")).containsExactly("app @s/x", "app @s/x @s/x");
        assertThat(chains(sample, "@s/x@2")).containsExactly("app @s/x");
    }

    @Test
    void anAliasFindsItsPackage() {
        Sample sample = Sample.of().link("app", "old-x", "optional", "x@1");

        assertThat(DependencyChains.of(sample.inventory().contents(), "old-x")
                        .chains()
                        .get(0))
                .endsWith(new DependencyChains.Step("x", "1", false, "optional", "old-x"));
    }

    @Test
    void theRootsToolsStartAtTheRoot() {
        assertThat(chains(Sample.of("root dev> lint@1", "lint@1 > x@1"), "x")).containsExactly("root lint x");
    }

    @Test
    void aGraphWithCountlessPathsGivesFewChains() {
        List<String> edges = new ArrayList<>(List.of("app > n0@1"));
        for (int i = 0; i < 5000; i++) {
            for (String side : List.of("left", "right")) {
                edges.add("n" + i + "@1 > " + side + i + "@1");
                edges.add(side + i + "@1 > n" + (i + 1) + "@1");
            }
        }

        assertThat(chains(Sample.of(edges.toArray(String[]::new)), "n5000")).hasSize(2);
    }

    @Test
    void aLongAnswerIsCutAndSaysSo() {
        String[] edges = IntStream.range(0, 150)
                .boxed()
                .flatMap(i -> Stream.of("app > n" + i + "@1", "n" + i + "@1 > x@1"))
                .toArray(String[]::new);

        DependencyChains why = DependencyChains.of(Sample.of(edges).inventory().contents(), "x");

        assertThat(why.total()).isEqualTo(150);
        assertThat(why.chains()).hasSize(100);
    }

    @Test
    void anUnknownNameGetsTheNearest() {
        assertThatThrownBy(() -> chains(Sample.of("app > express@4"), "expres"))
                .hasMessageContainingAll("package-not-shipped", "Nearest: express@4");
    }
}
