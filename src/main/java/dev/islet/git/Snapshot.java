package dev.islet.git;

import dev.islet.git.tree.CommitTree;
import java.time.Instant;

/**
 * One commit of a repository. Its files stay readable until it is closed, whatever happens to the mirror meanwhile.
 *
 * @param ref the full name of the ref that was asked for, or the commit's id if it was asked for by that
 * @param resolvedAt when the look-up of the ref began; of two snapshots of a ref, the later by this is the newer
 */
public record Snapshot(String commit, String ref, Instant resolvedAt, CommitTree tree) implements AutoCloseable {
    @Override
    public void close() {
        tree.close();
    }
}
