package dev.islet.job;

import dev.islet.document.Json;
import dev.islet.git.RepoUrl;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.job.result.StoredArtifact;
import dev.islet.problem.IsletException;
import dev.islet.registry.image.ImageCode;
import dev.islet.source.Sha256;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What a client asks for.
 *
 * @param baseDigest what the client has deployed; the empty string says "nothing yet"
 * @param pushedCommit for a push event: the commit to build, whether or not the ref still points to it
 * @param pushOf the job whose stored image is to be pushed, so that nothing is built
 */
public record JobRequest(
        RepoUrl repoUrl,
        @Nullable String ref,
        String target,
        Options options,
        @Nullable String baseDigest,
        @Nullable String callbackUrl,
        @Nullable String pushedCommit,
        @Nullable String pushOf) {
    /** To push a job's stored image as the body of such a request says. */
    public static JobRequest toPush(Job source, JsonNode body) {
        String pushTo = new RequestFields(body, "pushTo", "tags").required("pushTo");
        if (source.requireArtifact().image() == null) {
            throw new IsletException(ImageCode.NO_IMAGE, "Job " + source.id() + " made no image.")
                    .withHint("Submit it again with pushTo, or with the format oci.");
        }
        JobRequest made = source.request();
        Options options = Options.parse(Json.shallowCopy(body).put("pushTo", pushTo))
                .over(made.options().without(Option.TAGS).without(Option.REFRESH));
        return new JobRequest(
                made.repoUrl(),
                source.commit(),
                made.target(),
                options,
                null,
                null,
                null,
                Objects.requireNonNullElse(made.pushOf(), source.id()));
    }

    public static JobRequest parse(JsonNode body) {
        RequestFields fields =
                new RequestFields(body, "repoUrl", "ref", "target", "options", "baseDigest", "callbackUrl");
        return new JobRequest(
                RepoUrl.parse(fields.required("repoUrl")),
                fields.text("ref"),
                fields.required("target"),
                Options.parse(body.path("options")),
                baseDigest(fields.text("baseDigest"), body.hasNonNull("baseDigest")),
                fields.text("callbackUrl"),
                null,
                null);
    }

    /** An empty value must not fall back to the last success: a first deploy would be skipped. */
    private static @Nullable String baseDigest(@Nullable String typed, boolean given) {
        if (typed == null) {
            return given ? "" : null;
        }
        return StoredArtifact.parseDigest(typed)
                .orElseThrow(() -> RequestFields.invalid(
                        "baseDigest",
                        "is no SHA-256 digest",
                        "Give an earlier job's artifact.digest: sha256: and 64 hexadecimal digits."));
    }

    /** As a client would send it, without credentials. */
    public ObjectNode toJson() {
        ObjectNode json = Json.object()
                .put("repoUrl", repoUrl.toString())
                .put("ref", ref)
                .put("target", target)
                .set("options", options.toJson())
                .put("baseDigest", baseDigest)
                .put("callbackUrl", callbackUrl);
        return json.removeNulls();
    }

    /** The options that say what the artifact is. A refresh takes the place of the same request without it. */
    public String lastingOptions() {
        return options.without(Option.REFRESH).toString();
    }

    /** Equal for the jobs whose artifacts follow one another as deploys. */
    public String seriesKey(String fullRef, StoredArtifact artifact) {
        return key(fullRef, artifact.packageDir(), lastingOptions());
    }

    /** Every key includes the repository, so that no cache tells one repository about another. */
    public String key(String... parts) {
        return Sha256.of(repoUrl.key() + "\0" + String.join("\0", parts));
    }
}
