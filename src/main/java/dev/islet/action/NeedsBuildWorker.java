package dev.islet.action;

/** An action isn't cached, and the job runs on a worker that must stay free for quick jobs. */
public final class NeedsBuildWorker extends RuntimeException {
    private static final long serialVersionUID = 1L;

    NeedsBuildWorker() {
        super(null, null, false, false);
    }
}
