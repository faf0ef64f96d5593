package dev.islet.portal.drawing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.islet.portal.LogTail;
import dev.islet.portal.ReadableText;
import dev.islet.report.ArtifactReport;
import java.awt.geom.Rectangle2D;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class DrawingsTest {
    private static ArtifactReport.WorkspacePackage pack(String name, String... needs) {
        return new ArtifactReport.WorkspacePackage(name, "1", name, name, 1, 1, List.of(needs));
    }

    private static void assertApart(List<Rectangle2D.Double> shapes) {
        for (int i = 0; i < shapes.size(); i++) {
            for (int j = 0; j < i; j++) {
                assertThat(shapes.get(i).intersects(shapes.get(j)))
                        .as("%s and %s overlap", shapes.get(i), shapes.get(j))
                        .isFalse();
            }
        }
    }

    static IntStream seeds() {
        return IntStream.rangeClosed(1, 30);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void tilesFillThePictureInProportion(int seed) {
        Random random = new Random(seed);
        List<ArtifactReport.Part> parts = IntStream.range(0, seed * seed)
                .mapToObj(
                        i -> new ArtifactReport.Part("p" + i, 1, i == 0 ? 1 : random.nextInt(1 << random.nextInt(30))))
                .sorted(Comparator.comparingLong(ArtifactReport.Part::size).reversed())
                .toList();
        long total = parts.stream().mapToLong(ArtifactReport.Part::size).sum();

        List<Treemap.Tile> tiles = Treemap.of(parts);

        assertThat(tiles.stream().mapToLong(Treemap.Tile::size).sum()).isEqualTo(total);
        assertThat(tiles).hasSizeLessThanOrEqualTo(12).allSatisfy(tile -> {
            assertThat(tile.width() * tile.height() / 10_000).isCloseTo((double) tile.size() / total, within(1e-6));
            assertThat(Math.max(tile.x() + tile.width(), tile.y() + tile.height()))
                    .isLessThan(100.01);
        });
        assertApart(tiles.stream()
                .map(tile -> new Rectangle2D.Double(tile.x(), tile.y(), tile.width() - 0.01, tile.height() - 0.01))
                .toList());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void boxesStandApartAndArrowsPointDownExceptInCycles(int seed) {
        Random random = new Random(seed);
        List<String> names = IntStream.range(0, seed * 3)
                .mapToObj(i -> "@s/" + "n".repeat(random.nextInt(40)) + i)
                .toList();
        List<ArtifactReport.WorkspacePackage> packages = names.stream()
                .map(name -> pack(
                        name,
                        names.stream()
                                .filter(other -> !other.equals(name) && random.nextInt(names.size()) < 2)
                                .toArray(String[]::new)))
                .toList();

        PackageGraph.Drawing drawing = PackageGraph.of(packages);

        Map<String, Rectangle2D.Double> boxes = drawing.boxes().stream()
                .collect(Collectors.toMap(
                        box -> box.shown().path(),
                        box -> new Rectangle2D.Double(box.x(), box.y(), box.width(), PackageGraph.BOX_HEIGHT)));
        assertThat(boxes).hasSize(Math.min(60, names.size())).containsKey(names.get(0));
        assertThat(boxes.values()).allMatch(new Rectangle2D.Double(0, 0, drawing.width(), drawing.height())::contains);
        assertApart(List.copyOf(boxes.values()));
        assertThat(drawing.width()).as("a row, and a lane for each package").isLessThan(1100 + 12 * boxes.size());
        assertThat(drawing.arrows())
                .allMatch(arrow -> arrow.cycle() == boxes.get(arrow.from()).y > boxes.get(arrow.to()).y);
    }

    @Test
    void anArrowThatALongerPathImpliesIsLeftOut() {
        List<ArtifactReport.WorkspacePackage> packages =
                List.of(pack("app", "a", "b", "c"), pack("a", "c"), pack("b"), pack("c", "app"));

        assertThat(PackageGraph.of(packages).arrows())
                .extracting(arrow -> arrow.from() + (arrow.cycle() ? " back to " : " to ") + arrow.to())
                .containsExactlyInAnyOrder("app to a", "app to b", "a to c", "c back to app");
    }

    @ParameterizedTest
    @CsvSource({"0, 0 B", "1023, 1023 B", "1024, 1.0 KiB", "102390, 100 KiB", "1048575, 1.0 MiB", "2147483648, 2.0 GiB"
    })
    void sizesRoundIntoTheNextUnit(long bytes, String words) {
        assertThat(ReadableText.bytes(bytes)).isEqualTo(words);
    }

    @Test
    void aLongLogKeepsItsLastWholeLines() {
        LogTail tail = LogTail.of("123456\n".repeat(LogTail.LONGEST) + "end\n");

        assertThat(tail.cut()).isTrue();
        assertThat(tail.text())
                .startsWith("123456\n")
                .endsWith("end\n")
                .hasSizeBetween(LogTail.LONGEST - 7, LogTail.LONGEST);
    }
}
