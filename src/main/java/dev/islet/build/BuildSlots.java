package dev.islet.build;

import java.util.Optional;

/** Counts a node's running builds, so that one job builds packages side by side only on workers that are idle. */
public final class BuildSlots {
    private final int workers;
    private int used;

    interface Hold extends AutoCloseable {
        @Override
        void close();
    }

    public BuildSlots(int workers) {
        this.workers = workers;
    }

    /** A job's own worker, which it always has. */
    synchronized Hold occupy() {
        used++;
        return this::release;
    }

    synchronized Optional<Hold> borrow() {
        return used < workers ? Optional.of(occupy()) : Optional.empty();
    }

    private synchronized void release() {
        used--;
    }
}
