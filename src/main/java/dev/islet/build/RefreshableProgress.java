package dev.islet.build;

/** The progress of a job that may have the option {@code refresh}. */
public interface RefreshableProgress extends Progress {
    /** Whether to install and build anew, whatever is cached. */
    boolean refreshes();
}
