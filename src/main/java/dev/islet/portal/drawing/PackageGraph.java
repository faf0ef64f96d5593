package dev.islet.portal.drawing;

import static java.util.Objects.requireNonNull;

import dev.islet.report.ArtifactReport;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Draws workspace packages in rows, each above what it depends on. Sizes are in pixels. */
public final class PackageGraph {
    public static final int BOX_HEIGHT = 38;

    private static final int ROW_HEIGHT = 68;
    private static final int WIDEST_ROW = 980;
    private static final int GAP = 12;
    private static final int LONGEST_LABEL = 26;
    private static final double LETTER_WIDTH = 7.3;
    private static final int SWEEPS = 12;

    /** The label is in two lines: the scope, if there is one, and the rest of the name. */
    public record Box(ArtifactReport.WorkspacePackage shown, String scope, String label, int x, int y, int width) {}

    /**
     * From one package's folder to another's.
     *
     * @param line an SVG path
     * @param cycle it leads back up
     */
    public record Arrow(String from, String to, String line, boolean cycle) {}

    public record Drawing(int width, int height, List<Box> boxes, List<Arrow> arrows) {}

    /** A box, or the place where an edge passes through a row. */
    private static final class Slot {
        final List<Slot> above = new ArrayList<>();
        final List<Slot> under = new ArrayList<>();
        final int row;
        final int width;
        double centre;

        Slot(int row, int width) {
            this.row = row;
            this.width = width;
        }

        int x() {
            return (int) Math.round(centre);
        }

        int top() {
            return GAP + row * ROW_HEIGHT;
        }
    }

    private final List<List<Slot>> rows = new ArrayList<>();
    private final Map<ArtifactReport.WorkspacePackage, Slot> slots = new LinkedHashMap<>();

    private PackageGraph() {}

    public static Drawing of(List<ArtifactReport.WorkspacePackage> packages) {
        return new PackageGraph().draw(new PackageHierarchy(packages));
    }

    private Drawing draw(PackageHierarchy hierarchy) {
        hierarchy.order().forEach(one -> place(one, hierarchy.edges()));
        Map<PackageHierarchy.Edge, List<Slot>> routes = new LinkedHashMap<>();
        hierarchy.edges().forEach(edge -> routes.put(edge, route(edge)));
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int i = rows.size() - 1; i >= 0; i--) {
                arrange(rows.get(i), slot -> slot.under);
            }
            rows.forEach(row -> arrange(row, slot -> slot.above));
        }
        rows.forEach(row -> arrange(row, slot -> slot.above.isEmpty() ? slot.under : List.of()));
        List<Slot> all = rows.stream().flatMap(List::stream).toList();
        double leftmost = all.stream()
                .mapToDouble(slot -> slot.centre - slot.width / 2.0)
                .min()
                .orElse(0);
        all.forEach(slot -> slot.centre += GAP - leftmost);

        List<Box> boxes = new ArrayList<>();
        slots.forEach((one, slot) ->
                boxes.add(new Box(one, scope(one), label(one), slot.x() - slot.width / 2, slot.top(), slot.width)));
        List<Arrow> arrows = new ArrayList<>();
        routes.forEach((edge, route) ->
                arrows.add(new Arrow(edge.from().path(), edge.to().path(), path(route), false)));
        for (PackageHierarchy.Edge edge : hierarchy.cycles()) {
            arrows.add(new Arrow(
                    edge.from().path(), edge.to().path(), loop(slotOf(edge.from()), slotOf(edge.to())), true));
        }
        return new Drawing(
                all.stream().mapToInt(slot -> slot.x() + slot.width / 2).max().orElse(0)
                        + GAP
                        + (hierarchy.cycles().isEmpty() ? 0 : ROW_HEIGHT),
                (rows.size() - 1) * ROW_HEIGHT + BOX_HEIGHT + 2 * GAP,
                boxes,
                arrows);
    }

    /** In the first row below its dependents that has room. */
    private void place(ArtifactReport.WorkspacePackage one, List<PackageHierarchy.Edge> edges) {
        int width = (int) (Math.max(scope(one).length(), label(one).length()) * LETTER_WIDTH) + 2 * GAP;
        int row = edges.stream()
                .filter(edge -> edge.to().equals(one))
                .mapToInt(edge -> slotOf(edge.from()).row + 1)
                .max()
                .orElse(0);
        while (row < rows.size() && widthOf(rows.get(row)) + width > WIDEST_ROW) {
            row++;
        }
        slots.put(one, add(row, width));
    }

    private Slot add(int row, int width) {
        if (row == rows.size()) {
            rows.add(new ArrayList<>());
        }
        Slot slot = new Slot(row, width);
        rows.get(row).add(slot);
        return slot;
    }

    /** Edges from one package share their way down. */
    private List<Slot> route(PackageHierarchy.Edge edge) {
        Slot end = slotOf(edge.to());
        List<Slot> route = new ArrayList<>(List.of(slotOf(edge.from())));
        for (Slot last = route.get(0); !last.equals(end); route.add(last)) {
            int row = last.row + 1;
            Slot next = row == end.row
                    ? end
                    : last.under.stream()
                            .filter(slot -> slot.width == 0)
                            .findFirst()
                            .orElseGet(() -> add(row, 0));
            last.under.add(next);
            next.above.add(last);
            last = next;
        }
        return route;
    }

    /**
     * Moves each slot towards its neighbours in another row, then apart, evenly to both sides. The widest row bounds them
     * all, or parts of the graph that no edge joins would drift apart.
     */
    private void arrange(List<Slot> row, Function<Slot, List<Slot>> neighbours) {
        row.forEach(slot -> slot.centre = neighbours.apply(slot).stream()
                .mapToDouble(other -> other.centre)
                .average()
                .orElse(slot.centre));
        row.sort(Comparator.comparingDouble(slot -> slot.centre));
        double[] rightwards = row.stream().mapToDouble(slot -> slot.centre).toArray();
        double[] leftwards = rightwards.clone();
        for (int i = 1, j = row.size() - 2; j >= 0; i++, j--) {
            rightwards[i] = Math.max(rightwards[i], rightwards[i - 1] + distance(row.get(i - 1), row.get(i)));
            leftwards[j] = Math.min(leftwards[j], leftwards[j + 1] - distance(row.get(j), row.get(j + 1)));
        }
        int widest = rows.stream().mapToInt(PackageGraph::widthOf).max().orElse(0);
        for (int i = 0; i < row.size(); i++) {
            double least = widthOf(row.subList(0, i)) + (row.get(i).width - widest) / 2.0;
            row.get(i).centre =
                    Math.max(least, Math.min(least + widest - widthOf(row), (rightwards[i] + leftwards[i]) / 2));
        }
    }

    private static int widthOf(List<Slot> row) {
        return row.stream().mapToInt(slot -> slot.width + GAP).sum();
    }

    private static double distance(Slot left, Slot right) {
        return (left.width + right.width) / 2.0 + GAP;
    }

    private static String path(List<Slot> route) {
        StringBuilder path =
                new StringBuilder("M" + route.get(0).x() + " " + (route.get(0).top() + BOX_HEIGHT));
        for (int i = 1; i < route.size(); i++) {
            Slot to = route.get(i);
            int middle = to.top() - (ROW_HEIGHT - BOX_HEIGHT) / 2;
            path.append("C" + route.get(i - 1).x() + " " + middle + " " + to.x() + " " + middle + " " + to.x() + " "
                    + to.top());
            path.append(to.width == 0 ? "v" + BOX_HEIGHT : "");
        }
        return path.toString();
    }

    /** From one box's right side to another's. */
    private static String loop(Slot from, Slot to) {
        int start = from.x() + from.width / 2;
        int end = to.x() + to.width / 2;
        int bend = Math.max(start, end) + ROW_HEIGHT;
        int startY = from.top() + BOX_HEIGHT / 2;
        int endY = to.top() + BOX_HEIGHT / 2;
        return "M" + start + " " + startY + "C" + bend + " " + startY + " " + bend + " " + endY + " " + end + " "
                + endY;
    }

    private Slot slotOf(ArtifactReport.WorkspacePackage one) {
        return requireNonNull(slots.get(one));
    }

    private static String scope(ArtifactReport.WorkspacePackage one) {
        return one.name().startsWith("@")
                ? shortened(one.name().substring(0, one.name().indexOf('/') + 1))
                : "";
    }

    private static String label(ArtifactReport.WorkspacePackage one) {
        return shortened(one.name().replaceFirst("^@[^/]*/", ""));
    }

    private static String shortened(String text) {
        return text.codePointCount(0, text.length()) <= LONGEST_LABEL
                ? text
                : text.substring(0, text.offsetByCodePoints(0, LONGEST_LABEL - 1)) + "…";
    }
}
