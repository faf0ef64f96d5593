package dev.islet.build;

import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;

/** How a running job reports, and learns that it should stop. It may be called from several threads. */
public interface Progress {
    /** Reports nowhere and never cancels. */
    Progress SILENT = new Progress() {
        @Override
        public void phase(String name) {}

        @Override
        public void log(String line) {}

        @Override
        public boolean cancelled() {
            return false;
        }
    };

    /** One of {@code plan}, {@code install}, {@code build},  {@code verify} and {@code image}; a phase may come more than once. */
    void phase(String name);

    void log(String line);

    /** Polled several times a second while a process runs, so it must be cheap. */
    boolean cancelled();

    /** Called on the producing thread when the caches have missed and a process is about to start. It may throw. */
    default void slowWorkAhead() {}

    /** Runs tidying that the job's result needn't wait for. */
    default void afterJob(Runnable tidying) {
        tidying.run();
    }

    default void stopIfCancelled() {
        if (cancelled()) {
            throw new IsletException(CoreCode.CANCELLED, "The job was cancelled.");
        }
    }
}
