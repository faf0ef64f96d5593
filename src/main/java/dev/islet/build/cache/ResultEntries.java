package dev.islet.build.cache;

import dev.islet.build.BuildSession;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;

/** One job's way to the cache entries that hold results, as opposed to checkouts and downloads. */
public final class ResultEntries {
    private static final String TEXT = "text";

    private final BuildSession session;
    private final BuildCache cache;

    public ResultEntries(BuildSession session) {
        this.session = session;
        this.cache = session.workshop().caches();
    }

    /** A finished entry's folder, which is safe from eviction until the job ends. */
    Optional<Path> find(String key) throws IOException {
        return Optional.of(session.share(cache, key)).filter(Files::isDirectory);
    }

    /** Moves a finished folder into place. If another job was faster, that job's stands. */
    void publish(Path draft, String key) throws IOException {
        cache.publish(draft, key);
    }

    /** A small text that an earlier job left under a key. */
    public Optional<String> note(String key) throws IOException {
        Optional<Path> file = find(key).map(entry -> entry.resolve(TEXT)).filter(Files::isRegularFile);
        return file.isPresent() ? Optional.of(Files.readString(file.get())) : Optional.empty();
    }

    public void keepNote(String key, String text) throws IOException {
        Path draft = session.scratch(cache);
        Files.writeString(draft.resolve(TEXT), text);
        publish(draft, key);
    }

    /** A note that later jobs replace. */
    public Optional<String> latest(String key) throws IOException {
        return note(key);
    }

    public void keepLatest(String key, String text) throws IOException {
        Path draft = Files.writeString(session.scratch(cache).resolve(TEXT), text);
        Files.move(
                draft,
                Files.createDirectories(session.share(cache, key)).resolve(TEXT),
                StandardCopyOption.ATOMIC_MOVE);
    }
}
