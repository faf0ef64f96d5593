package dev.islet.job.queue;

import java.util.Locale;

/** A pool of workers with a db-scheduler table of its own, so that a full one delays no other. */
public enum WorkerLane {
    /** Fetches and isolates. Every job starts here. */
    QUICK,
    /** Runs package managers and build scripts. */
    BUILD,
    CALLBACK;

    /** The name of its task, and the topic that wakes its workers. */
    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String table() {
        return id() + "_task";
    }
}
