package dev.islet.hook;

import dev.islet.document.Json;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * An event that a git host sent, and what came of it.
 *
 * @param detail one sentence for a person
 */
public record HookDelivery(
        Instant receivedAt,
        String event,
        @Nullable String ref,
        @Nullable String commit,
        Outcome outcome,
        String detail,
        List<String> jobs) {

    public enum Outcome {
        ACCEPTED,
        /** It was delivered before; the jobs are those of that time. */
        REPEATED,
        IGNORED,
        REFUSED;

        public String id() {
            return name().toLowerCase(Locale.ROOT);
        }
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
