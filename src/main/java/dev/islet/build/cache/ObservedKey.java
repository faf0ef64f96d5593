package dev.islet.build.cache;

import dev.islet.build.BuildSession;
import dev.islet.source.SourceTree;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;

/**
 * The cache key of a process that sees more than is known beforehand. What it was last seen to read is kept under the known
 * part, and the whole key adds what a tree has there.
 */
public final class ObservedKey {
    private final BuildSession session;
    private final String kind;
    private final String known;

    public ObservedKey(BuildSession session, String kind, Object... inputs) {
        this.session = session;
        this.kind = kind;
        this.known = session.key("reads", kind, Arrays.asList(inputs));
    }

    public Optional<Observation> lastSeen() throws IOException {
        return session.entries().latest(known).flatMap(Observation::parse);
    }

    /** Empty if the process has never run. */
    public Optional<String> in(SourceTree tree) throws IOException {
        return lastSeen().map(observation -> keyOf(observation, tree));
    }

    /** Returns the whole key, or that of another node which has done the same meanwhile, whatever it was seen to read. */
    public String record(Observation observation, SourceTree tree) throws IOException {
        Optional<String> earlier = in(tree);
        if (earlier.isPresent() && session.entries().find(earlier.get()).isPresent()) {
            return earlier.get();
        }
        session.entries().keepLatest(known, observation.toText());
        return keyOf(observation, tree);
    }

    private String keyOf(Observation observation, SourceTree tree) {
        return session.key(kind, known, observation.answersOf(tree));
    }
}
