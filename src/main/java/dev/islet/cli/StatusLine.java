package dev.islet.cli;

import java.io.PrintStream;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** The last line of a screen, which shows a job's phase and the time so far. A job that ends within a second never shows it. */
final class StatusLine implements AutoCloseable {
    private static final String ERASE = "\r\033[K";

    private final PrintStream screen;
    private final long started = System.nanoTime();
    private final ScheduledExecutorService ticker = Executors.newSingleThreadScheduledExecutor(work -> {
        Thread thread = new Thread(work, "islet-status");
        thread.setDaemon(true);
        return thread;
    });
    private final Future<?> ticks;
    private String phase = "plan";
    private boolean shown;

    StatusLine(PrintStream screen) {
        this.screen = screen;
        this.ticks = ticker.scheduleAtFixedRate(this::draw, 1, 1, TimeUnit.SECONDS);
    }

    synchronized void phase(String name) {
        phase = name;
        if (shown) {
            draw();
        }
    }

    /** Prints a line above it. */
    synchronized void println(String line) {
        screen.println((shown ? ERASE : "") + line);
        if (shown) {
            draw();
        }
    }

    private synchronized void draw() {
        if (!ticker.isShutdown()) {
            Duration time = Duration.ofNanos(System.nanoTime() - started);
            screen.printf(Locale.ROOT, "%s[%s] %d:%02d", ERASE, phase, time.toMinutes(), time.toSecondsPart())
                    .flush();
            shown = true;
        }
    }

    @Override
    public synchronized void close() {
        ticks.cancel(false);
        ticker.shutdown();
        screen.append(shown ? ERASE : "").flush();
        shown = false;
    }
}
