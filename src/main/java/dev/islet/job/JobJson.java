package dev.islet.job;

import dev.islet.document.Json;
import dev.islet.job.result.StoredArtifact;
import dev.islet.problem.Problem;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** A job as the API and callbacks show it. */
public final class JobJson {
    private JobJson() {}

    public static ObjectNode of(Job job) {
        return of(job, job.superseded());
    }

    /** @param superseded whether it is by now */
    public static ObjectNode of(Job job, boolean superseded) {
        ObjectNode json = Json.object()
                .put("id", job.id())
                .put("status", job.status().id())
                .put("phase", job.phase())
                .set("request", job.request().toJson())
                .put("submittedBy", job.submittedBy())
                .put("commit", job.commit())
                .put("createdAt", job.createdAt().toString())
                .put("startedAt", Objects.toString(job.startedAt(), null))
                .put("finishedAt", Objects.toString(job.finishedAt(), null))
                .set("timings", JsonMapper.shared().valueToTree(job.timings()));
        StoredArtifact artifact = job.artifact();
        json.set(
                "artifact",
                artifact == null
                        ? null
                        : Json.object()
                                .put("digest", artifact.digest())
                                .put("size", artifact.size())
                                .put("url", "/v1/jobs/" + job.id() + "/artifact")
                                .put("fileName", artifact.fileName()));
        json.set(
                "start",
                artifact == null || artifact.start() == null
                        ? null
                        : artifact.start().toJson());
        if (artifact != null && artifact.image() != null) {
            // Receivers deploy what "reference" names.
            json.set("image", artifact.image().toJson().remove(superseded ? List.of("reference") : List.of()));
        }
        Optional.ofNullable(job.request().pushOf()).ifPresent(source -> json.put("pushOf", source));
        json.put("unchanged", job.unchanged()).put("superseded", superseded);
        json.set("warnings", problems(job.warnings()));
        json.set("error", job.error() == null ? null : of(job.error()));
        if (job.callback() != null) {
            json.set("callback", JsonMapper.shared().valueToTree(job.callback()));
        }
        return json;
    }

    public static ObjectNode of(Problem problem) {
        ObjectNode json = JsonMapper.shared().valueToTree(problem);
        return json.removeNulls();
    }

    public static Problem problem(JsonNode json) {
        return new Problem(
                Json.text(json.path("code")),
                Json.text(json.path("message")),
                json.path("hint").stringValue(null),
                json.path("file").stringValue(null),
                json.path("line").isInt() ? json.get("line").intValue() : null);
    }

    public static ArrayNode problems(List<Problem> problems) {
        return JsonNodeFactory.instance
                .arrayNode()
                .addAll(problems.stream().map(JobJson::of).toList());
    }
}
