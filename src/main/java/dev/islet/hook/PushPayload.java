package dev.islet.hook;

import dev.islet.document.Json;
import dev.islet.git.Mirrors;
import dev.islet.job.JobCode;
import dev.islet.problem.IsletException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** An event's JSON, in each host's shape. The repository that it names is ignored. */
final class PushPayload {
    /** The members that are read below. The rest, which can be megabytes of commits, is never held as a tree. */
    private static final Set<String> READ = Set.of(
            "ref after push changes new old type name target hash refId toHash id eventType subscriptionId resource refUpdates newObjectId"
                    .split(" "));

    private static final String AZURE_NO_SUBSCRIPTION = "00000000-0000-0000-0000-000000000000";
    private static final String AZURE_SAMPLE_PUSH = "03c164c2-8912-4d5e-8009-3707d5f83734";
    private static final String USE_OWN_TYPE =
            "Use the git host's own webhook type, with POST and JSON or form content.";

    /** Missing if the event is not JSON. */
    private final JsonNode root;

    PushPayload(byte[] json) {
        root = parse(json);
    }

    private static JsonNode parse(byte[] json) {
        try (JsonParser parser = JsonMapper.shared().createParser(json)) {
            return parser.nextToken() == JsonToken.START_OBJECT ? pruned(parser) : Json.object();
        } catch (JacksonException e) {
            return MissingNode.getInstance();
        }
    }

    private static JsonNode pruned(JsonParser parser) {
        if (parser.currentToken() == JsonToken.START_OBJECT) {
            ObjectNode object = Json.object();
            for (String name = parser.nextName(); name != null; name = parser.nextName()) {
                parser.nextToken();
                if (READ.contains(name)) {
                    object.set(name, pruned(parser));
                } else {
                    parser.skipChildren();
                }
            }
            return object;
        }
        if (parser.currentToken() == JsonToken.START_ARRAY) {
            ArrayNode array = Json.array(List.of());
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                array.add(pruned(parser));
            }
            return array;
        }
        return StringNode.valueOf(parser.currentToken() == JsonToken.VALUE_STRING ? parser.getString() : "");
    }

    /** A member of the outermost object; empty if there is none. */
    String text(String name) {
        return text(root, "/" + name);
    }

    /** Azure DevOps has no ping. Its Test button sends a push, by default of a repository that doesn't exist. */
    boolean isAzureTest() {
        return text("subscriptionId").equals(AZURE_NO_SUBSCRIPTION)
                || text("id").equals(AZURE_SAMPLE_PUSH);
    }

    /** GitHub, GitLab, Gitea and Forgejo send an event for each ref. */
    List<RefUpdate> singleUpdate() {
        requireJson();
        return List.of(update(root, "ref", "after"));
    }

    List<RefUpdate> bitbucketCloudUpdates() {
        return each("/push/changes", USE_OWN_TYPE, change -> {
            boolean deleted = !change.path("new").isObject();
            JsonNode state = change.path(deleted ? "old" : "new");
            String folder = switch (text(state, "/type")) {
                case "branch" -> "refs/heads/";
                case "tag", "annotated_tag" -> "refs/tags/";
                default -> throw malformed("has a change that is of neither a branch nor a tag", USE_OWN_TYPE);
            };
            return checked(
                    folder + text(state, "/name"),
                    deleted ? RefUpdate.DELETED : text(state, "/target/hash"),
                    "a \"name\" or a SHA-1 id in \"target.hash\"");
        });
    }

    List<RefUpdate> bitbucketDataCenterUpdates() {
        return each("/changes", USE_OWN_TYPE, change -> update(change, "refId", "toHash"));
    }

    List<RefUpdate> azureUpdates() {
        return each(
                "/resource/refUpdates",
                "In the subscription, set \"Resource details to send\" to All.",
                change -> update(change, "name", "newObjectId"));
    }

    private List<RefUpdate> each(String pointer, String hint, Function<JsonNode, RefUpdate> reader) {
        requireJson();
        JsonNode list = root.at(pointer);
        if (!list.isArray()) {
            throw malformed("lacks the list \"" + pointer.substring(1).replace('/', '.') + "\"", hint);
        }
        return list.valueStream().map(reader).distinct().toList();
    }

    private static RefUpdate update(JsonNode change, String ref, String id) {
        return checked(
                text(change, "/" + ref),
                text(change, "/" + id),
                "a full name in \"" + ref + "\" or a SHA-1 id in \"" + id + "\"");
    }

    private static RefUpdate checked(String ref, String id, String needed) {
        if (!ref.matches("refs/\\P{Cntrl}{1,250}") || ref.endsWith("/") || !Mirrors.isCommitId(id)) {
            throw malformed("lacks " + needed, USE_OWN_TYPE);
        }
        return new RefUpdate(ref, id.strip().toLowerCase(Locale.ROOT));
    }

    private static String text(JsonNode node, String pointer) {
        JsonNode value = node.at(pointer);
        return value.isString() ? value.stringValue() : "";
    }

    private void requireJson() {
        if (root.isMissingNode()) {
            throw malformed("is not JSON", USE_OWN_TYPE);
        }
    }

    private static IsletException malformed(String fault, String hint) {
        return new IsletException(JobCode.INVALID_REQUEST, "The push event " + fault + ".").withHint(hint);
    }
}
