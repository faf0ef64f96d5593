package dev.islet.job.run;

import dev.islet.job.queue.WorkerLane;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/**
 * A lane's threads. A worker that stalls gets a stand-in, and whoever has stalled as many as the lane has is given no
 * more. A stall is told by the processor time used, which covers every kind of wait without each having to say so.
 */
public final class WorkerPool {
    /** How long work for a party that {@link #isSaturatedBy saturates} the pool is put off. */
    public static final Duration PUT_OFF = Duration.ofSeconds(1);

    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    /** Below one part in this many of a processor, a worker only polls. */
    private static final int IDLE_SHARE = 50;

    /** Watching a process's limits reads all of /proc, which on a busy host costs more than that. */
    private static final int IDLE_SHARE_WITH_PROCESSES = 5;

    /** For so long one repository may hold all build workers, however busy it keeps them. */
    private static final Duration LONGEST_MONOPOLY = Duration.ofSeconds(30);

    private final Set<Worker> busy = ConcurrentHashMap.newKeySet();
    private final ThreadPoolExecutor threads;
    private final int workers;
    private final int mostStandIns;
    private final Duration patience;
    private final boolean startsProcesses;
    private volatile Set<String> saturating = Set.of();

    WorkerPool(WorkerLane lane, int workers) {
        this.workers = workers;
        this.startsProcesses = lane == WorkerLane.BUILD;
        // A stalled install keeps its processes, and a healthy one pauses now and then.
        this.mostStandIns = workers * (startsProcesses ? 7 : 15);
        this.patience = Duration.ofMillis(startsProcesses ? 5000 : 500);
        this.threads = new ThreadPoolExecutor(
                workers,
                workers,
                0,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(),
                new CustomizableThreadFactory(lane.id() + "-worker-"));
    }

    ExecutorService executor() {
        return threads;
    }

    /** @param party whom to blame if the work stalls just now */
    public <T> T watch(Supplier<String> party, Supplier<T> work) {
        Worker worker = new Worker(party);
        busy.add(worker);
        try {
            return work.get();
        } finally {
            busy.remove(worker);
        }
    }

    boolean isSaturatedByAny() {
        return !saturating.isEmpty();
    }

    public boolean isSaturatedBy(String party) {
        return saturating.contains(party);
    }

    /** To be called a few times a second, by one thread at a time. */
    void adjust() {
        List<String> blamed =
                busy.stream().map(Worker::stalledOn).filter(Objects::nonNull).toList();
        saturating =
                blamed.stream()
                        .collect(Collectors.groupingBy(party -> party, Collectors.counting()))
                        .entrySet()
                        .stream()
                        .filter(stalls -> stalls.getValue() >= workers)
                        .map(Map.Entry::getKey)
                        .collect(Collectors.toSet());
        int size = workers + Math.min(blamed.size(), mostStandIns);
        if (size > threads.getCorePoolSize()) {
            threads.setMaximumPoolSize(size);
            threads.setCorePoolSize(size);
        } else if (size < threads.getCorePoolSize()) {
            threads.setCorePoolSize(size);
            threads.setMaximumPoolSize(size);
        }
    }

    private final class Worker {
        private final long thread = Thread.currentThread().getId();
        private final Supplier<String> party;
        private final long startedAt = System.nanoTime();
        private long sampledAt = startedAt;
        private long threadNanos = THREADS.getCurrentThreadCpuTime();
        private long processNanos;
        private boolean idle;

        Worker(Supplier<String> party) {
            this.party = party;
        }

        @Nullable
        String stalledOn() {
            long elapsed = System.nanoTime() - sampledAt;
            if (elapsed >= patience.toNanos()) {
                long ofThread = THREADS.getThreadCpuTime(thread);
                long ofProcesses = startsProcesses ? nanosOfAllProcesses() : 0;
                idle = ofThread - threadNanos + Math.abs(ofProcesses - processNanos)
                        < elapsed / (startsProcesses ? IDLE_SHARE_WITH_PROCESSES : IDLE_SHARE);
                sampledAt += elapsed;
                threadNanos = ofThread;
                processNanos = ofProcesses;
            }
            return idle || hasMonopoly() ? party.get() : null;
        }

        private boolean hasMonopoly() {
            return startsProcesses
                    && busy.stream()
                                    .filter(other -> System.nanoTime() - other.startedAt > LONGEST_MONOPOLY.toNanos()
                                            && other.party.get().equals(party.get()))
                                    .count()
                            >= workers;
        }
    }

    /** Of every job: while any of them computes, the lane moves on, and the machine has no room for a stand-in. */
    private static long nanosOfAllProcesses() {
        return ProcessHandle.current()
                .descendants()
                .mapToLong(process ->
                        process.info().totalCpuDuration().orElse(Duration.ZERO).toNanos())
                .sum();
    }
}
