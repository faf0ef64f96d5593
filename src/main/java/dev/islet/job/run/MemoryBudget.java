package dev.islet.job.run;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.locks.LockSupport;

/** Admits large jobs in their order of arrival, as many at once as fit into half of the heap. Small ones never wait. */
public final class MemoryBudget {
    private static final long POLL_NANOS = 50_000_000;
    private static final int PEAK_OVER_KEPT = 4;

    private final Deque<Share> waiting = new ArrayDeque<>();
    private final long total;
    private final long small;
    private long taken;

    public MemoryBudget(long heap) {
        this.total = heap / 2;
        this.small = heap / 32;
    }

    /** One job's part, which is nothing until it {@link Share#take takes} some. */
    public Share share() {
        return new Share();
    }

    public final class Share implements AutoCloseable {
        private long held;

        /**
         * Call it once. Whoever needs more than there is gets all of it.
         *
         * @param onWait runs once if the job has to wait
         * @param check runs while it waits, and throws to give up
         */
        public void take(long bytes, Runnable onWait, Runnable check) {
            long wanted = Math.min(bytes, total);
            if (bytes <= small || tryTake(wanted)) {
                return;
            }
            onWait.run();
            do {
                check.run();
                LockSupport.parkNanos(POLL_NANOS);
            } while (!tryTake(wanted));
        }

        /** Once its lockfile is read, a job holds only a part of what it needed at its peak. */
        public void shrink() {
            synchronized (waiting) {
                long kept = held / PEAK_OVER_KEPT;
                taken -= held - kept;
                held = kept;
            }
        }

        private boolean tryTake(long bytes) {
            synchronized (waiting) {
                if (!waiting.contains(this)) {
                    waiting.addLast(this);
                }
                if (!equals(waiting.getFirst()) || taken + bytes > total) {
                    return false;
                }
                waiting.removeFirst();
                taken += bytes;
                held = bytes;
                return true;
            }
        }

        @Override
        public void close() {
            synchronized (waiting) {
                waiting.remove(this);
                taken -= held;
                held = 0;
            }
        }
    }
}
