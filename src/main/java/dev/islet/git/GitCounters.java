package dev.islet.git;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The running totals of each {@link GitCounter}. */
public final class GitCounters {
    private final Map<GitCounter, Long> totals = new ConcurrentHashMap<>();

    public void add(GitCounter counter, long amount) {
        totals.merge(counter, amount, Long::sum);
    }

    long total(GitCounter counter) {
        return totals.getOrDefault(counter, 0L);
    }
}
