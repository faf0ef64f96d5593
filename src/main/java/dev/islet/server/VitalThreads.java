package dev.islet.server;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Ends the process when a thread dies that nothing replaces. It would live on, deaf, and no supervisor would know. */
final class VitalThreads implements Thread.UncaughtExceptionHandler {
    /** As the JVM's own -XX:+ExitOnOutOfMemoryError. */
    static final int EXIT_CODE = 3;

    private static final Logger LOG = LoggerFactory.getLogger(VitalThreads.class);

    /** Tomcat's two, and the one that hears other nodes. An array, since even an iterator needs memory. */
    private final String[] nameEndings = {"-Poller", "-Acceptor", "signals"};

    @Override
    public void uncaughtException(Thread thread, Throwable failure) {
        boolean vital = false;
        for (String ending : nameEndings) {
            vital |= thread.getName().endsWith(ending);
        }
        try {
            LOG.error(
                    vital ? "Islet exits, because its thread {} died" : "The thread {} died",
                    thread.getName(),
                    failure);
        } finally {
            if (vital) {
                // An orderly shutdown needs memory and these threads. Jobs survive as they do a kill.
                Runtime.getRuntime().halt(EXIT_CODE);
            }
        }
    }
}
