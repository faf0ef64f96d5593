package dev.islet.runnable.check;

import dev.islet.problem.Problem;
import java.util.List;
import java.util.Optional;

/**
 * What came of starting an artifact.
 *
 * @param account a sentence for the log
 * @param fault what the artifact lacks
 * @param warnings about the check itself
 */
public record StartVerdict(boolean started, String account, Optional<Problem> fault, List<Problem> warnings) {
    static StartVerdict started(String account) {
        return new StartVerdict(true, "Verified: " + account, Optional.empty(), List.of());
    }

    static StartVerdict unknown(String reason) {
        return new StartVerdict(false, "Not seen to start: " + reason, Optional.empty(), List.of());
    }

    static StartVerdict broken(Problem fault) {
        return new StartVerdict(false, "It doesn't start.", Optional.of(fault), List.of());
    }

    StartVerdict with(List<Problem> others) {
        return new StartVerdict(started, account, fault, others);
    }
}
