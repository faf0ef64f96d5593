package dev.islet.git.transport;

import java.io.IOException;
import java.util.List;
import org.eclipse.jgit.internal.storage.file.ObjectDirectory;
import org.eclipse.jgit.lib.ObjectId;

/** A repository that a mirror is filled from. */
public interface GitRemote extends AutoCloseable {
    /** The refs whose full names start with one of the prefixes, as they are now. */
    List<RemoteRef> list(List<String> prefixes, GitTransfer transfer);

    /**
     * Adds a commit, or a tag and its commit, with all its files to the mirror.
     *
     * @param haves commits whose files the mirror has already
     * @throws IOException if what arrived doesn't fit what the mirror has
     */
    void fetch(ObjectId want, List<ObjectId> haves, ObjectDirectory mirror, GitTransfer transfer) throws IOException;

    @Override
    default void close() {}
}
