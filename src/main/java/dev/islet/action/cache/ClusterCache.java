package dev.islet.action.cache;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;

/** The cache entries that all nodes see, each packed into one file. Every failure is an {@link IOException}. */
public interface ClusterCache {
    /** One upload, with the hash that it had then. */
    record Packed(String object, String sha256) {}

    /** What stands under a name. It moves no file, so it is cheap. */
    Optional<Packed> find(String name) throws IOException;

    /** Writes a new file; false if the upload is gone. */
    boolean download(Packed entry, Path file) throws IOException;

    /** What has the name already keeps it. */
    void upload(String name, Path file, String sha256) throws IOException;

    /** Frees the name of a damaged entry. */
    void discard(Packed entry) throws IOException;

    /** The ending under which an entry is found now, for each of a repository's names that a refresh has replaced. */
    Map<String, String> versions(String repository) throws IOException;

    void makeCurrent(String repository, Map<String, String> versions) throws IOException;

    /** @param names of entries and of versions */
    void markUsed(Collection<String> names) throws IOException;

    /** Removes what is too old, then the least recently used until the rest fits. */
    void evict(Instant unusedSince, long maxBytes) throws IOException;
}
