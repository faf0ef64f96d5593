package dev.islet.net;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.apache.commons.io.input.ProxyInputStream;
import org.apache.commons.io.output.ProxyOutputStream;

/** Breaks a request off when it is cancelled, falls silent, only drips or takes too long, in a write as in a read. */
final class TransferWatch {
    private static final ScheduledThreadPoolExecutor TIMER = timer();
    private static final long TICK_MILLIS = 100;
    private static final Duration LONGEST = Duration.ofHours(1);
    /** Each byte buys this much time, so a transfer must keep up 8 kB a second. */
    private static final long NANOS_A_BYTE = 125_000;

    private final long startedAt = System.nanoTime();
    private final long silence;
    private final AtomicLong deadline;
    private final Future<?> ticks;
    private volatile boolean overdue;

    TransferWatch(Duration silence, BooleanSupplier cancelled, Runnable abort) {
        this.silence = silence.toNanos();
        this.deadline = new AtomicLong(startedAt + this.silence);
        this.ticks = TIMER.scheduleWithFixedDelay(
                () -> {
                    long now = System.nanoTime();
                    overdue = now - deadline.get() > 0 || now - startedAt > LONGEST.toNanos();
                    if (overdue || cancelled.getAsBoolean()) {
                        abort.run();
                    }
                },
                TICK_MILLIS,
                TICK_MILLIS,
                TimeUnit.MILLISECONDS);
    }

    private static ScheduledThreadPoolExecutor timer() {
        ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, task -> {
            Thread thread = new Thread(task, "islet-transfers");
            thread.setDaemon(true);
            return thread;
        });
        timer.setRemoveOnCancelPolicy(true);
        return timer;
    }

    private void moved(int bytes) {
        deadline.updateAndGet(due -> due + Math.min(bytes * NANOS_A_BYTE, System.nanoTime() + silence - due));
    }

    InputStream watching(InputStream in) {
        return new ProxyInputStream(in) {
            @Override
            protected void afterRead(int bytes) {
                moved(Math.max(0, bytes));
            }

            @Override
            protected void handleIOException(IOException failure) throws IOException {
                throw explained(failure);
            }
        };
    }

    OutputStream watching(OutputStream out) {
        return new ProxyOutputStream(out) {
            @Override
            protected void afterWrite(int bytes) {
                moved(bytes);
            }
        };
    }

    /** A request that was broken off tells only of a closed socket. */
    IOException explained(IOException failure) {
        return overdue ? new SocketTimeoutException("it is silent, or too slow") : failure;
    }

    void end() {
        ticks.cancel(false);
    }
}
