package dev.islet.git;

import dev.islet.git.tree.CommitTree;
import dev.islet.source.SourceTree;
import java.time.Instant;

/** One commit of a repository. Its files stay readable until it is closed, whatever happens to the mirror meanwhile. */
public final class Snapshot implements AutoCloseable {
    private final String commit;
    private final String ref;
    private final Instant resolvedAt;
    private final CommitTree tree;

    Snapshot(String commit, String ref, Instant resolvedAt, CommitTree tree) {
        this.resolvedAt = resolvedAt;
        this.commit = commit;
        this.ref = ref;
        this.tree = tree;
    }

    public String commit() {
        return commit;
    }

    /** The full name of the ref that was asked for, or the commit's id if it was asked for by that. */
    public String ref() {
        return ref;
    }

    /** When the look-up of the ref began. Of two snapshots of a ref, the later by this is the newer. */
    public Instant resolvedAt() {
        return resolvedAt;
    }

    public SourceTree tree() {
        return tree;
    }

    @Override
    public void close() {
        tree.close();
    }
}
