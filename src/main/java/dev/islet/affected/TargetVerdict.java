package dev.islet.affected;

import dev.islet.document.Json;
import dev.islet.problem.Problem;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/**
 * Whether one target differs between two commits.
 *
 * @param folder from the repository's root, "." for that itself; what was asked for, if that names nothing
 * @param reasons the nearest causes, in words; empty if it is unchanged
 */
public record TargetVerdict(String name, String folder, Status status, List<String> reasons) {
    public enum Status {
        UNCHANGED,
        CHANGED,
        ADDED,
        DELETED,
        /** Something that it needs can't be read or found, at one commit or both. */
        UNKNOWN
    }

    static final int MOST_REASONS = 10;
    private static final String UNDECIDED = "can't tell: ";

    static TargetVerdict of(String name, String folder, List<String> all) {
        Stream<String> rest = all.size() > MOST_REASONS ? Stream.of("and more") : Stream.of();
        List<String> reasons =
                Stream.concat(all.stream().limit(MOST_REASONS), rest).toList();
        Status status = reasons.isEmpty()
                ? Status.UNCHANGED
                : reasons.stream().anyMatch(reason -> reason.startsWith(UNDECIDED)) ? Status.UNKNOWN : Status.CHANGED;
        return new TargetVerdict(name, folder, status, reasons);
    }

    static String undecided(Problem problem) {
        return UNDECIDED + problem.code() + ": " + problem.message()
                + (problem.hint() == null ? "" : " " + problem.hint());
    }

    public boolean affected() {
        return status != Status.UNCHANGED;
    }

    public ObjectNode toJson() {
        return Json.object()
                .put("name", name)
                .put("folder", folder)
                .put("affected", affected())
                .put("status", status.name().toLowerCase(Locale.ROOT))
                .set("reasons", Json.array(reasons));
    }
}
