package dev.islet.action;

/** An install that exited with an error. Its caller words it, or tries another way. */
public final class InstallFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient ProcessOutcome outcome;

    public InstallFailure(ProcessOutcome outcome) {
        super(null, null, false, false);
        this.outcome = outcome;
    }

    public ProcessOutcome outcome() {
        return outcome;
    }
}
