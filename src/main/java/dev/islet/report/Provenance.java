package dev.islet.report;

import dev.islet.archive.oci.ImageBlob;
import dev.islet.archive.oci.ImageFacts;
import dev.islet.document.Json;
import dev.islet.isolate.ArtifactInventory;
import java.util.Objects;
import tools.jackson.databind.node.ObjectNode;

/** An in-toto statement with a SLSA provenance v1 predicate. It is not signed. */
public final class Provenance {
    public static final String MEDIA_TYPE = "application/vnd.in-toto+json";

    private Provenance() {}

    public static ObjectNode of(ArtifactInventory inventory, BuildRecord build) {
        ObjectNode statement = Json.object().put("_type", "https://in-toto.io/Statement/v1");
        statement
                .putArray("subject")
                .addObject()
                .put("name", build.fileName())
                .putObject("digest")
                .put("sha256", build.sha256());
        ObjectNode predicate =
                statement.put("predicateType", "https://slsa.dev/provenance/v1").putObject("predicate");

        ObjectNode definition = predicate.putObject("buildDefinition").put("buildType", "urn:islet:isolate:v1");
        definition.set("externalParameters", build.parameters());
        definition
                .putArray("resolvedDependencies")
                .addObject()
                .put("uri", build.sourceAt(build.ref()))
                .putObject("digest")
                .put("gitCommit", build.commit());

        ImageFacts image = build.image();
        if (image != null) {
            statement
                    .withArrayProperty("subject")
                    .addObject()
                    .put(
                            "name",
                            Objects.requireNonNullElse(
                                    image.reference(), inventory.contents().target()))
                    .putObject("digest")
                    .put("sha256", ImageBlob.hashOf(image.digest()));
            definition
                    .withArrayProperty("resolvedDependencies")
                    .addObject()
                    .put("name", image.base())
                    .put("uri", PackageUrls.ofImage(image.base(), image.baseDigest()))
                    .putObject("digest")
                    .put("sha256", ImageBlob.hashOf(image.baseDigest()));
        }
        ObjectNode run = predicate.putObject("runDetails");
        run.putObject("builder").put("id", build.service()).putObject("version").put("islet", inventory.release());
        run.putObject("metadata")
                .put("invocationId", build.jobId())
                .put("startedOn", build.startedAt().toString())
                .put("finishedOn", build.finishedAt().toString());
        return statement;
    }
}
