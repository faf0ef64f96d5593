package dev.islet.portal.drawing;

import dev.islet.portal.ReadableText;
import dev.islet.report.ArtifactReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Lays sizes out as rectangles of matching area, each as near to a square as the rows allow. */
public final class Treemap {
    private static final int MOST_TILES = 11;
    private static final double SMALLEST_SHARE = 0.008;
    /** The picture's shape on a wide screen. */
    private static final double WIDTH = 2.4;

    /**
     * Places are percentages of the picture.
     *
     * @param part empty for the tile that stands for all the small ones
     */
    public record Tile(String label, String part, long size, double x, double y, double width, double height) {}

    private final List<Tile> tiles = new ArrayList<>();
    private final ArtifactReport.@Nullable Part rest;
    private final double areaOfAByte;
    private double left;
    private double top;

    private Treemap(long total, ArtifactReport.@Nullable Part rest) {
        this.rest = rest;
        this.areaOfAByte = WIDTH / total;
    }

    /** @param parts the largest first */
    public static List<Tile> of(List<ArtifactReport.Part> parts) {
        List<ArtifactReport.Part> sized =
                parts.stream().filter(part -> part.size() > 0).toList();
        long total = sizeOf(sized);
        List<ArtifactReport.Part> shown = sized.stream()
                .filter(part -> part.size() >= total * SMALLEST_SHARE)
                .limit(MOST_TILES)
                .collect(Collectors.toCollection(ArrayList::new));
        int others = sized.size() - shown.size();
        ArtifactReport.Part rest = others > 1
                ? new ArtifactReport.Part(ReadableText.number(others) + " others", 0, total - sizeOf(shown))
                : null;
        if (others > 0) {
            shown.add(rest != null ? rest : sized.get(shown.size()));
        }
        return new Treemap(total, rest).layOut(shown);
    }

    public static String percent(double value) {
        return String.format(Locale.ROOT, "%.3f%%", value);
    }

    private List<Tile> layOut(List<ArtifactReport.Part> parts) {
        for (int start = 0, end; start < parts.size(); start = end) {
            end = start + 1;
            while (end < parts.size()
                    && worstRatio(parts.subList(start, end + 1)) <= worstRatio(parts.subList(start, end))) {
                end++;
            }
            place(parts.subList(start, end));
        }
        return tiles;
    }

    private double thickness(List<ArtifactReport.Part> row) {
        return sizeOf(row) * areaOfAByte / Math.min(WIDTH - left, 1 - top);
    }

    private double worstRatio(List<ArtifactReport.Part> row) {
        double square = Math.pow(thickness(row), 2);
        return row.stream()
                .mapToDouble(part -> part.size() * areaOfAByte / square)
                .map(ratio -> Math.max(ratio, 1 / ratio))
                .max()
                .orElseThrow();
    }

    /** Along the shorter side of what is still free. */
    private void place(List<ArtifactReport.Part> row) {
        boolean column = WIDTH - left >= 1 - top;
        double thickness = thickness(row);
        double along = 0;
        for (ArtifactReport.Part part : row) {
            double length = part.size() * areaOfAByte / thickness;
            tiles.add(new Tile(
                    part.name(),
                    part.equals(rest) ? "" : part.name(),
                    part.size(),
                    100 * (left + (column ? 0 : along)) / WIDTH,
                    100 * (top + (column ? along : 0)),
                    100 * (column ? thickness : length) / WIDTH,
                    100 * (column ? length : thickness)));
            along += length;
        }
        left += column ? thickness : 0;
        top += column ? 0 : thickness;
    }

    private static long sizeOf(List<ArtifactReport.Part> parts) {
        return parts.stream().mapToLong(ArtifactReport.Part::size).sum();
    }
}
