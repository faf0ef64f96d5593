package dev.islet.git;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.LongPredicate;

/**
 * Transfers that callers with the same key share. Each runs on a thread of its own, so that one caller's cancelling
 * spoils nothing for the rest; the last to leave breaks it off. The callers also watch its time limit.
 */
final class Flights<K, V> {
    private static final long POLL_MILLIS = 50;
    private static final Duration LONGEST_BOARDING = Duration.ofMillis(200);

    private final Executor threads;

    private final Map<K, Flight> running = new HashMap<>();
    private final Map<K, Flight> queued = new HashMap<>();

    /**
     * Where the last flight was shared, the next waits for as many callers to come back, which spares the git host. It
     * waits no longer than the last one took.
     */
    private record Crowd(int callers, long patienceNanos) {}

    private final Cache<K, Crowd> crowds = Caffeine.newBuilder()
            .executor(Runnable::run)
            .expireAfterWrite(Duration.ofSeconds(1))
            .build();

    Flights(Executor threads) {
        this.threads = threads;
    }

    /** For a result that never changes, so that any transfer under way will do. */
    V await(K key, Transfer transfer, Function<Transfer, V> work, BooleanSupplier cancelled) {
        return await(key, began -> true, transfer, work, cancelled);
    }

    /**
     * @param recentEnough judges a running flight by the {@link System#nanoTime} of its start; if it isn't, the caller
     *     shares the next one
     * @param transfer is used only if this call starts a flight
     */
    V await(
            K key,
            LongPredicate recentEnough,
            Transfer transfer,
            Function<Transfer, V> work,
            BooleanSupplier cancelled) {
        Flight flight = board(key, recentEnough, new Flight(transfer, work));
        try {
            while (true) {
                try {
                    return flight.result.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
                } catch (TimeoutException stillRunning) {
                    if (cancelled.getAsBoolean()) {
                        throw cancellation();
                    }
                    if (flight.started) {
                        flight.transfer.stopIfOverdue();
                    }
                    flight.transfer.check();
                }
            }
        } catch (ExecutionException e) {
            flight.transfer.check();
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IsletException(GitCode.MIRROR_UNAVAILABLE, "The fetch was interrupted, as by a shutdown.", e);
        } finally {
            leave(flight);
        }
    }

    private synchronized Flight board(K key, LongPredicate recentEnough, Flight own) {
        Flight current = running.get(key);
        Flight flight = own;
        if (current == null) {
            start(key, own);
        } else if ((current.boarding || recentEnough.test(current.began)) && current.isWanted()) {
            flight = current;
        } else {
            flight = queued.merge(key, own, (earlier, later) -> earlier.isWanted() ? earlier : later);
        }
        flight.callers++;
        if (flight.boarding && flight.callers >= flight.expected) {
            flight.full.countDown();
        }
        return flight;
    }

    private void leave(Flight flight) {
        boolean last;
        synchronized (this) {
            last = --flight.callers == 0;
        }
        if (last && !flight.result.isDone()) {
            flight.transfer.stop(cancellation());
        }
    }

    private synchronized void start(K key, Flight flight) {
        Crowd crowd = crowds.getIfPresent(key);
        flight.expected = crowd == null ? 0 : crowd.callers();
        flight.boarding = crowd != null;
        flight.began = System.nanoTime();
        flight.transfer.awaitTurn(() -> flight.started = true);
        Runnable run = () -> {
            try {
                if (crowd != null) {
                    awaitCrowd(flight, crowd);
                    depart(flight);
                }
                flight.transfer.check();
                V value = flight.work.apply(flight.transfer);
                land(key);
                flight.result.complete(value);
            } catch (RuntimeException | Error failure) {
                flight.result.completeExceptionally(
                        failure instanceof OutOfMemoryError ? Failures.tooLargeForMemory(failure) : failure);
                land(key);
            }
        };
        try {
            threads.execute(run);
            running.put(key, flight);
        } catch (RejectedExecutionException | OutOfMemoryError noThread) {
            flight.result.completeExceptionally(new IsletException(
                            GitCode.MIRROR_UNAVAILABLE, "No thread could be started for the fetch.", noThread)
                    .withHint("Try again. If it persists, the operator should raise the limit on processes."));
        }
    }

    private void awaitCrowd(Flight flight, Crowd crowd) {
        try {
            flight.full.await(crowd.patienceNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void depart(Flight flight) {
        flight.boarding = false;
        flight.began = System.nanoTime();
    }

    private synchronized void land(K key) {
        Flight landed = requireNonNull(running.remove(key));
        Flight next = queued.remove(key);
        int callers = landed.callers + (next == null ? 0 : next.callers);
        if (callers > 1) {
            crowds.put(key, new Crowd(callers, Math.min(System.nanoTime() - landed.began, LONGEST_BOARDING.toNanos())));
        } else {
            crowds.invalidate(key);
        }
        if (next != null) {
            start(key, next);
        }
    }

    private static IsletException cancellation() {
        return new IsletException(CoreCode.CANCELLED, "The fetch was cancelled.");
    }

    private final class Flight {
        final Transfer transfer;
        final Function<Transfer, V> work;
        final CompletableFuture<V> result = new CompletableFuture<>();
        final CountDownLatch full = new CountDownLatch(1);
        volatile boolean started;
        int expected;
        boolean boarding;
        long began;
        int callers;

        Flight(Transfer transfer, Function<Transfer, V> work) {
            this.transfer = transfer;
            this.work = work;
        }

        boolean isWanted() {
            return callers > 0 && !transfer.isStopped() && !result.isDone();
        }
    }
}
