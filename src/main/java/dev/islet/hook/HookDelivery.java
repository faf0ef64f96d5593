package dev.islet.hook;

import dev.islet.document.Json;
import dev.islet.problem.IsletException;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * An event that a git host sent, and what came of it.
 *
 * @param detail a few sentences for a person
 */
public record HookDelivery(
        Instant receivedAt,
        String event,
        @Nullable String ref,
        @Nullable String commit,
        Outcome outcome,
        String detail,
        List<String> jobs) {

    private static final int MOST_NAMED = 10;

    /** In the order in which they speak for a push of several refs. */
    public enum Outcome {
        ACCEPTED,
        /** Stored, but without jobs so far. To clients it is accepted. */
        PENDING,
        /** It was delivered before; the jobs are those of that time. */
        REPEATED,
        REFUSED,
        IGNORED;

        public String id() {
            return (this == PENDING ? ACCEPTED : this).name().toLowerCase(Locale.ROOT);
        }
    }

    public HookDelivery {
        // Both can quote an event or a repository, and PostgreSQL stores no NUL.
        event = event.replace('\0', ' ');
        detail = detail.replace('\0', ' ');
    }

    /** The one answer to an event that may have changed several refs. */
    static HookDelivery summary(List<HookDelivery> parts) {
        HookDelivery lead = Collections.min(parts, Comparator.comparing(HookDelivery::outcome));
        if (parts.size() == 1) {
            return lead;
        }
        List<String> details = parts.stream()
                .map(part -> part.ref == null ? part.detail : part.ref + ": " + part.detail)
                .toList();
        List<String> jobs = parts.stream().flatMap(part -> part.jobs.stream()).toList();
        return new HookDelivery(
                lead.receivedAt, lead.event, lead.ref, lead.commit, lead.outcome, firstFew(details, " "), jobs);
    }

    /** A failure as a detail: its cause and the way out. */
    static String explain(IsletException failure) {
        return (failure.problem().message() + " "
                        + Objects.toString(failure.problem().hint(), ""))
                .strip();
    }

    /** Keeps a list in a detail short. */
    static String firstFew(List<String> items, String separator) {
        return items.size() <= MOST_NAMED
                ? String.join(separator, items)
                : String.join(separator, items.subList(0, MOST_NAMED)) + " (and " + (items.size() - MOST_NAMED)
                        + " more)";
    }

    ObjectNode toJson() {
        return Json.object()
                .put("receivedAt", receivedAt.toString())
                .put("event", event)
                .put("ref", ref)
                .put("commit", commit)
                .put("outcome", outcome.id())
                .put("detail", detail)
                .set("jobs", Json.array(jobs));
    }
}
