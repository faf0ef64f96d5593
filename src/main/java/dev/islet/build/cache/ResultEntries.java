package dev.islet.build.cache;

import dev.islet.build.BuildSession;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * One job's way to the cache entries that hold results, as opposed to checkouts and downloads. In a cluster, the node's own
 * entries are only those that couldn't be shared.
 */
public final class ResultEntries {
    private static final String TEXT = "text";
    private static final String LOCAL = "local-";

    private final BuildSession session;
    private final BuildCache cache;
    private final Optional<SharedEntries> shared;
    private final Map<String, Path> found = new HashMap<>();
    private final Set<String> overtaken = new HashSet<>();

    public ResultEntries(BuildSession session, Optional<SharedEntries> shared) {
        this.session = session;
        this.cache = session.workshop().caches();
        this.shared = shared;
    }

    /** How a key starts. One that names a folder is never shared: another node may have other files at that very path. */
    public static String prefixFor(Object... inputs) {
        return Arrays.stream(inputs).anyMatch(Path.class::isInstance) ? LOCAL : "";
    }

    private Optional<SharedEntries> sharing(String key) {
        return key.startsWith(LOCAL) ? Optional.empty() : shared;
    }

    /** A finished entry's folder, which is safe from eviction until the job ends. */
    Optional<Path> find(String key) throws IOException {
        Optional<Path> entry = Optional.ofNullable(found.get(key)).filter(Files::isDirectory);
        if (entry.isEmpty()) {
            entry = lookUp(key);
            entry.ifPresent(folder -> found.put(key, folder));
        }
        return entry;
    }

    private Optional<Path> lookUp(String key) throws IOException {
        Optional<Path> copy = sharing(key).flatMap(cluster -> cluster.find(key));
        return copy.isPresent() ? copy : Optional.of(session.share(cache, key)).filter(Files::isDirectory);
    }

    /** Moves a finished folder into place. If another job was faster, that job's stands. */
    void publish(Path draft, String key) throws IOException {
        Optional<Path> copy = sharing(key).flatMap(cluster -> cluster.publish(draft, key, false));
        found.put(key, copy.isPresent() ? copy.get() : session.share(cache, key));
        if (copy.isEmpty()) {
            cache.publish(draft, key);
        }
        if (Files.exists(draft)) {
            overtaken.add(key);
        }
    }

    /** Whether what this job published under a key gave way to an entry that was there. */
    public boolean wasOvertaken(String key) {
        return overtaken.contains(key);
    }

    /** A small text that an earlier job left under a key. */
    public Optional<String> note(String key) throws IOException {
        return textOf(find(key));
    }

    private static Optional<String> textOf(Optional<Path> folder) throws IOException {
        Optional<Path> file = folder.map(entry -> entry.resolve(TEXT)).filter(Files::isRegularFile);
        return file.isPresent() ? Optional.of(Files.readString(file.get())) : Optional.empty();
    }

    public void keepNote(String key, String text) throws IOException {
        Path draft = session.scratch(cache);
        Files.writeString(draft.resolve(TEXT), text);
        publish(draft, key);
    }

    /** A note that later jobs replace. */
    public Optional<String> latest(String key) throws IOException {
        return textOf(lookUp(key));
    }

    public void keepLatest(String key, String text) throws IOException {
        Path draft = session.scratch(cache);
        Path file = Files.writeString(draft.resolve(TEXT), text);
        if (sharing(key).flatMap(cluster -> cluster.publish(draft, key, true)).isEmpty()) {
            Path entry = Files.createDirectories(session.share(cache, key));
            Files.move(file, entry.resolve(TEXT), StandardCopyOption.ATOMIC_MOVE);
        }
    }
}
