package dev.islet.app.task;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Orders packages so that each comes after what it needs, as far as cycles allow. */
public final class BuildOrder {
    private BuildOrder() {}

    /**
     * @param needs what an item needs at any depth, in senses that each narrow the one before: all that its build may
     *     read, what it declares, what it needs in production. A narrower sense decides within a cycle of a wider one.
     */
    public static <T> List<T> of(Set<T> items, List<Function<T, Set<T>>> needs) {
        Set<T> open = new LinkedHashSet<>(items);
        Comparator<T> readiest = Comparator.comparingInt(item -> 0);
        for (Function<T, Set<T>> sense : needs) {
            Map<T, Set<T>> known = new HashMap<>();
            readiest = readiest.thenComparingLong(item -> known.computeIfAbsent(item, sense).stream()
                    .filter(other -> !other.equals(item) && open.contains(other))
                    .count());
        }
        List<T> order = new ArrayList<>();
        while (!open.isEmpty()) {
            T next = Collections.min(open, readiest);
            open.remove(next);
            order.add(next);
        }
        return order;
    }
}
