package dev.islet.job;

import dev.islet.affected.AffectedTargets;
import dev.islet.document.ContentCache;
import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.git.Mirrors;
import dev.islet.git.RepoUrl;
import dev.islet.git.Snapshot;
import dev.islet.git.tree.PartialCloneTree;
import dev.islet.isolate.Options;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.source.MemoryTree;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The question which targets differ between two refs.
 *
 * @param targets names, folders and globs; empty for all
 */
public record AffectedRequest(
        RepoUrl repoUrl, String base, @Nullable String ref, List<String> targets, Options options) {
    /** What git hosts send as the commit before a branch's first push. */
    public static final String NO_COMMIT = "0".repeat(40);

    private static final int MOST_TARGETS = 1000;

    public static AffectedRequest parse(JsonNode body) {
        RequestFields fields = new RequestFields(body, "repoUrl", "base", "ref", "targets", "options");
        return new AffectedRequest(
                RepoUrl.parse(fields.required("repoUrl")),
                fields.required("base"),
                fields.text("ref"),
                targets(body.path("targets")),
                Options.parse(body.path("options")));
    }

    private static List<String> targets(JsonNode value) {
        List<JsonNode> items = value.isMissingNode() || value.isNull()
                ? List.of()
                : value.isArray() ? value.valueStream().toList() : List.of(value);
        if (items.size() > MOST_TARGETS) {
            throw RequestFields.invalid(
                    "targets", "has more than " + MOST_TARGETS + " items", "Use a glob such as apps/*.");
        }
        return items.stream()
                .map(item -> new RequestFields(Json.object().set("targets", item), "targets").required("targets"))
                .toList();
    }

    /**
     * Fetches both commits and compares them. It may wait for the git host.
     *
     * @param admission is told how many bytes of heap that will need, and may wait
     */
    public ObjectNode answer(Mirrors mirrors, Limits limits, ContentCache cache, LongConsumer admission) {
        try (Snapshot now = mirrors.open(repoUrl, ref, () -> false);
                Snapshot old = base.equals(NO_COMMIT) ? null : mirrors.open(repoUrl, base, () -> false)) {
            return compare(
                    new Documents(old == null ? new MemoryTree() : old.tree(), limits, cache),
                    old == null ? NO_COMMIT : old.commit(),
                    new Documents(now.tree(), limits, cache),
                    now.commit(),
                    admission);
        } catch (IsletException e) {
            if (!e.is(CoreCode.INCOMPLETE_REPOSITORY) || !repoUrl.isLocal()) {
                throw e;
            }
        }
        // Nothing proves that such a clone has what its ids name, so it shares no cached content.
        ContentCache own = cache.within("incomplete " + repoUrl.key());
        try (PartialCloneTree now = mirrors.openIncomplete(repoUrl, ref);
                PartialCloneTree old = base.equals(NO_COMMIT) ? null : mirrors.openIncomplete(repoUrl, base)) {
            return compare(
                    new Documents(old == null ? new MemoryTree() : old, limits, own),
                    old == null ? NO_COMMIT : old.commit(),
                    new Documents(now, limits, own),
                    now.commit(),
                    admission);
        }
    }

    private ObjectNode compare(
            Documents before, String baseCommit, Documents after, String commit, LongConsumer admission) {
        ObjectNode answer = Json.object().put("baseCommit", baseCommit).put("commit", commit);
        ArrayNode verdicts = answer.putArray("targets");
        AffectedTargets.between(before, after, targets, options, admission)
                .forEach(verdict -> verdicts.add(verdict.toJson()));
        return answer;
    }
}
