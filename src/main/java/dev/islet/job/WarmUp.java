package dev.islet.job;

import dev.islet.store.DataDir;
import dev.islet.workspace.Family;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** Rehearses in a new service's idle moments, so that its first jobs find the code loaded and compiled. */
@Component
@ConditionalOnProperty(name = "islet.warm-up", matchIfMissing = true)
final class WarmUp implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(WarmUp.class);
    private static final int ROUNDS = 4;
    /** A node that is busy for this long has been warmed by its jobs. */
    private static final Duration LONGEST = Duration.ofMinutes(1);

    private static final Duration PAUSE = Duration.ofMillis(200);

    private final Thread thread = new Thread(this::run, "warm-up");
    private final LiveRuns live;
    private final Path folder;
    private volatile boolean closed;

    WarmUp(LiveRuns live, DataDir dataDir) {
        this.live = live;
        this.folder = dataDir.incoming().resolve("warm-up");
    }

    @EventListener(ApplicationReadyEvent.class)
    void start() {
        thread.start();
    }

    private void run() {
        long began = System.nanoTime();
        try (Rehearsal rehearsal = new Rehearsal(folder)) {
            for (int round = 0; round < ROUNDS; round++) {
                for (Family family : Family.values()) {
                    if (!awaitIdle(began)) {
                        return;
                    }
                    rehearsal.perform(family, round % 2 == 0 ? "workspace" : "isolate");
                }
            }
        } catch (IOException | RuntimeException e) {
            LOG.warn("The warm-up failed", e);
        }
    }

    /** False if it is too late to go on. */
    private boolean awaitIdle(long began) {
        while (!closed && System.nanoTime() - began < LONGEST.toNanos()) {
            if (live.isIdle()) {
                return true;
            }
            LockSupport.parkNanos(PAUSE.toNanos());
        }
        return false;
    }

    @Override
    public void close() throws InterruptedException {
        closed = true;
        thread.join();
    }
}
