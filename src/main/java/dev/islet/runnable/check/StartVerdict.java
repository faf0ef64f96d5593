package dev.islet.runnable.check;

import dev.islet.build.BuildCode;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.document.Syntax;
import dev.islet.problem.Problem;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What came of starting an artifact.
 *
 * @param account a sentence for the log
 * @param fault what the artifact lacks
 */
public record StartVerdict(boolean started, String account, Optional<Problem> fault) {
    private static final Syntax STORED = Syntax.of("A stored verdict", BuildCode.BUILD_DISK_ERROR);

    static StartVerdict started(String account) {
        return new StartVerdict(true, "Verified: " + account, Optional.empty());
    }

    static StartVerdict unknown(String reason) {
        return new StartVerdict(false, "Not seen to start: " + reason, Optional.empty());
    }

    static StartVerdict broken(Problem fault) {
        return new StartVerdict(false, "It doesn't start.", Optional.of(fault));
    }

    String toText() {
        ObjectNode json = Json.object().put("started", started).put("account", account);
        fault.ifPresent(problem -> json.put("code", problem.code())
                .put("message", problem.message())
                .put("hint", problem.hint())
                .put("file", problem.file()));
        return JsonWriter.compact(json);
    }

    static StartVerdict parse(String text) {
        JsonNode json = Json.parse(text, STORED);
        return new StartVerdict(
                Json.isTrue(json.path("started")),
                Json.text(json.path("account")),
                Optional.of(json)
                        .filter(any -> json.has("code"))
                        .map(any -> new Problem(
                                Json.text(json.path("code")),
                                Json.text(json.path("message")),
                                json.path("hint").stringValue(null),
                                json.path("file").stringValue(null),
                                null)));
    }
}
