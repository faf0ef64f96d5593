package dev.islet.hook;

import dev.islet.document.Json;
import dev.islet.git.RepoUrl;
import dev.islet.isolate.Options;
import dev.islet.job.JobCode;
import dev.islet.job.RequestFields;
import dev.islet.net.WildcardPattern;
import dev.islet.problem.IsletException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What to build when a repository is pushed to.
 *
 * @param refs wildcard patterns: of full names if they start with {@code refs/}, otherwise of branches
 * @param targets names, folders and globs of either, as {@link TargetPatterns} reads them
 * @param secret one that the git host chose, as GitLab does for its signing token; it is never shown
 */
public record HookRequest(
        RepoUrl repoUrl,
        List<String> refs,
        List<String> targets,
        Options options,
        @Nullable String callbackUrl,
        @Nullable String secret) {
    private static final String SECRET = "[!-~]{16,256}";
    private static final int MOST_ITEMS = 100;
    private static final Pattern NOT_IN_A_REF = Pattern.compile("[\\s?\\[\\\\^~:]|\\{.*,.*}|^!");
    /** The clone URLs that Bitbucket and Azure DevOps show start with a user's name. Elsewhere that may be a token. */
    private static final Pattern SHOWN_USER_NAME =
            Pattern.compile("(?i)^(https?://)[^/:@]+@(?=bitbucket\\.org/|[^@]*/(?:scm|_git)/)");

    public static HookRequest parse(JsonNode body) {
        RequestFields fields =
                new RequestFields(body, "repoUrl", "refs", "targets", "options", "callbackUrl", "secret");
        String secret = fields.text("secret");
        if (secret != null && !secret.matches(SECRET)) {
            throw RequestFields.invalid(
                    "secret",
                    "needs 16 to 256 printable ASCII characters, without spaces",
                    "Paste the git host's signing token, or leave it out.");
        }
        RepoUrl url = RepoUrl.parse(
                SHOWN_USER_NAME.matcher(fields.required("repoUrl")).replaceFirst("$1"));
        if (url.hasCredentials()) {
            throw new IsletException(
                            JobCode.INVALID_REQUEST, "A hook's repoUrl can't hold credentials, since none are stored.")
                    .withHint("Leave them out, and have the operator set islet.credentials for this repository.");
        }
        List<String> refs = texts(body, "refs", "[\"main\", \"refs/tags/v*\"]");
        for (String pattern : refs) {
            if (NOT_IN_A_REF.matcher(pattern).find()) {
                throw new IsletException(JobCode.INVALID_REQUEST, "\"" + pattern + "\" in refs would match no ref.")
                        .withHint("Give one pattern for each item. Only * and ** are wildcards.");
            }
        }
        return new HookRequest(
                url,
                refs,
                texts(body, "targets", "[\"apps/api\"]"),
                Options.parse(body.path("options")),
                fields.text("callbackUrl"),
                secret);
    }

    @Override
    public String toString() {
        return toJson().toString();
    }

    /** A list of strings, or one string, each read as any other field is. */
    private static List<String> texts(JsonNode body, String name, String example) {
        JsonNode value = body.path(name);
        List<String> texts = (value.isArray() ? value.valueStream() : Stream.of(value))
                .filter(item -> !item.isMissingNode())
                .flatMap(item ->
                        Stream.ofNullable(new RequestFields(Json.object().set(name, item), name).text(name)))
                .distinct()
                .toList();
        if (texts.isEmpty() || texts.size() > MOST_ITEMS) {
            throw new IsletException(
                            JobCode.INVALID_REQUEST, "The field " + name + " needs 1 to " + MOST_ITEMS + " strings.")
                    .withHint("For example: " + example + ".");
        }
        return texts;
    }

    /** A short pattern never matches a tag: a tag named like a protected branch must not be deployed as that. */
    boolean watches(String fullRef) {
        return refs.stream()
                .anyMatch(pattern -> WildcardPattern.matches(
                        pattern.startsWith("refs/") ? pattern : "refs/heads/" + pattern, fullRef));
    }

    ObjectNode toJson() {
        ObjectNode json = Json.object().put("repoUrl", repoUrl.toString());
        json.set("refs", Json.array(refs));
        json.set("targets", Json.array(targets));
        json.set("options", options.toJson());
        return json.put("callbackUrl", callbackUrl).removeNulls();
    }
}
