package dev.islet.source;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Searches a graph, such as that of packages, scripts or imports, which may have cycles. */
public final class Reachable {
    private Reachable() {}

    /** The starts and all that they lead to at any depth, the nearest first. */
    public static <T> Set<T> from(Collection<? extends T> starts, Function<T, Stream<? extends T>> next) {
        Set<T> reached = new LinkedHashSet<>(starts);
        Deque<T> open = new ArrayDeque<>(reached);
        while (!open.isEmpty()) {
            next.apply(open.remove()).filter(reached::add).forEach(open::add);
        }
        return reached;
    }
}
