package dev.islet.archive.deflate;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** Compresses on several threads and delivers the results in order on the caller's, with bounded memory. */
public final class ParallelDeflater implements AutoCloseable {
    private static final long WINDOW = 8 << 20;
    /** A daemon thread for each core, which ends when it is idle. */
    private static final Executor HELPERS = new ForkJoinPool();

    public interface Delivery {
        void accept(List<DeflatedPiece> pieces) throws IOException;
    }

    private record Pending(FutureTask<List<DeflatedPiece>> task, long size, Delivery delivery) {}

    private final Deque<Pending> pending = new ArrayDeque<>();
    private long pendingSize;
    private volatile boolean abandoned;

    public void submit(long size, Supplier<List<DeflatedPiece>> work, Delivery delivery) throws IOException {
        while (!pending.isEmpty() && pendingSize + size > WINDOW) {
            deliverFirst();
        }
        FutureTask<List<DeflatedPiece>> task = new FutureTask<>(() -> abandoned ? List.of() : work.get());
        pending.add(new Pending(task, size, delivery));
        pendingSize += size;
        HELPERS.execute(task);
    }

    public void drain() throws IOException {
        while (!pending.isEmpty()) {
            deliverFirst();
        }
    }

    private void deliverFirst() throws IOException {
        Pending first = pending.removeFirst();
        pendingSize -= first.size();
        try {
            first.delivery().accept(await(first.task()));
        } catch (ExecutionException e) {
            if (e.getCause() instanceof UncheckedIOException unchecked) {
                throw unchecked.getCause();
            } else if (e.getCause() instanceof RuntimeException failure) {
                throw failure;
            } else if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw new IOException(e);
        }
    }

    /** Does the work itself if no helper has begun it, so a small archive never queues behind a large one. */
    private static List<DeflatedPiece> await(FutureTask<List<DeflatedPiece>> task)
            throws ExecutionException, InterruptedIOException {
        task.run();
        try {
            return task.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("Interrupted while compressing");
        }
    }

    /** After a failure, waits for work that is under way: the caller is about to close the trees that it reads. */
    @Override
    public void close() throws InterruptedIOException {
        abandoned = true;
        for (Pending unwanted : pending) {
            try {
                await(unwanted.task());
            } catch (ExecutionException ignored) {
                // The first failure is the one that is reported.
            }
        }
    }
}
