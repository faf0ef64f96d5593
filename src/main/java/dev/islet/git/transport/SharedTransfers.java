package dev.islet.git.transport;

import dev.islet.git.GitCode;
import dev.islet.git.GitErrors;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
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
public final class SharedTransfers<K, V> {
    private static final long POLL_MILLIS = 50;

    private final Executor threads;
    private final Map<K, Shared> running = new HashMap<>();
    private final Map<K, Shared> queued = new HashMap<>();

    public SharedTransfers(Executor threads) {
        this.threads = threads;
    }

    /** For a result that never changes, so that any transfer under way will do. */
    public V await(K key, GitTransfer transfer, Function<GitTransfer, V> work, BooleanSupplier cancelled) {
        return await(key, began -> true, transfer, work, cancelled);
    }

    /**
     * @param recentEnough judges a running transfer by the {@link System#nanoTime} of its start; if it isn't, the caller
     *     shares the next one
     * @param transfer is used only if this call starts one
     */
    V await(
            K key,
            LongPredicate recentEnough,
            GitTransfer transfer,
            Function<GitTransfer, V> work,
            BooleanSupplier cancelled) {
        Shared shared = join(key, recentEnough, new Shared(transfer, work));
        try {
            while (true) {
                try {
                    return shared.result.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
                } catch (TimeoutException stillRunning) {
                    if (cancelled.getAsBoolean()) {
                        throw cancellation();
                    }
                    if (shared.started) {
                        shared.transfer.stopIfOverdue();
                    }
                    shared.transfer.check();
                }
            }
        } catch (ExecutionException e) {
            shared.transfer.check();
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IsletException(GitCode.MIRROR_UNAVAILABLE, "The fetch was interrupted, as by a shutdown.", e);
        } finally {
            leave(shared);
        }
    }

    private synchronized Shared join(K key, LongPredicate recentEnough, Shared own) {
        Shared current = running.get(key);
        Shared shared = own;
        if (current == null) {
            start(key, own);
        } else if (recentEnough.test(current.began) && current.isWanted()) {
            shared = current;
        } else {
            shared = queued.merge(key, own, (earlier, later) -> earlier.isWanted() ? earlier : later);
        }
        shared.callers++;
        return shared;
    }

    private void leave(Shared shared) {
        boolean last;
        synchronized (this) {
            last = --shared.callers == 0;
        }
        if (last && !shared.result.isDone()) {
            shared.transfer.stop(cancellation());
        }
    }

    private synchronized void start(K key, Shared shared) {
        shared.began = System.nanoTime();
        shared.transfer.awaitTurn(() -> shared.started = true);
        try {
            threads.execute(() -> run(key, shared));
            // Only now is there a thread that will remove it.
            running.put(key, shared);
        } catch (RejectedExecutionException | OutOfMemoryError noThread) {
            shared.result.completeExceptionally(new IsletException(
                            GitCode.MIRROR_UNAVAILABLE, "No thread could be started for the fetch.", noThread)
                    .withHint("Try again. If it persists, the operator should raise the limit on processes."));
        }
    }

    private void run(K key, Shared shared) {
        try {
            shared.transfer.check();
            V value = shared.work.apply(shared.transfer);
            finish(key, shared);
            shared.result.complete(value);
        } catch (RuntimeException | Error failure) {
            finish(key, shared);
            shared.result.completeExceptionally(
                    failure instanceof OutOfMemoryError ? GitErrors.tooLargeForMemory(failure) : failure);
        }
    }

    private synchronized void finish(K key, Shared shared) {
        Shared next = running.remove(key, shared) ? queued.remove(key) : null;
        if (next != null) {
            start(key, next);
        }
    }

    private static IsletException cancellation() {
        return new IsletException(CoreCode.CANCELLED, "The fetch was cancelled.");
    }

    private final class Shared {
        final GitTransfer transfer;
        final Function<GitTransfer, V> work;
        final CompletableFuture<V> result = new CompletableFuture<>();
        volatile boolean started;
        long began;
        int callers;

        Shared(GitTransfer transfer, Function<GitTransfer, V> work) {
            this.transfer = transfer;
            this.work = work;
        }

        boolean isWanted() {
            return callers > 0 && !transfer.isStopped() && !result.isDone();
        }
    }
}
