package dev.islet.archive.oci;

import dev.islet.document.Json;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What a job tells of its image.
 *
 * @param digest of its manifest
 * @param reference the tag that was pushed; null if none was
 * @param platform such as {@code linux/arm64}
 * @param baseDigest what the base's tag pointed to
 */
public record ImageFacts(
        String digest,
        @Nullable String reference,
        String platform,
        String base,
        String baseDigest,
        List<Layer> layers) {
    /** @param size compressed */
    public record Layer(String digest, long size, ImageLayer.Holds holds) {}

    public static ImageFacts of(OciImage image, String base, String baseDigest) {
        return new ImageFacts(
                image.manifest().digest(),
                null,
                "linux/" + Json.text(image.platform().path("architecture")),
                base,
                baseDigest,
                image.layers().stream()
                        .map(layer -> new Layer(
                                layer.blob().digest(), layer.blob().content().size(), layer.holds()))
                        .toList());
    }

    public ImageFacts pushedAs(String tag) {
        return new ImageFacts(digest, tag, platform, base, baseDigest, layers);
    }

    public ObjectNode toJson() {
        ObjectNode json = Json.object()
                .put("digest", digest)
                .put("reference", reference)
                .put("platform", platform)
                .removeNulls();
        json.putObject("base").put("reference", base).put("digest", baseDigest);
        ArrayNode listed = json.putArray("layers");
        layers.forEach(layer -> listed.addObject()
                .put("digest", layer.digest())
                .put("size", layer.size())
                .put("holds", layer.holds().id()));
        return json;
    }

    public static ImageFacts parse(JsonNode json) {
        return new ImageFacts(
                Json.text(json.path("digest")),
                json.path("reference").stringValue(null),
                Json.text(json.path("platform")),
                Json.text(json.at("/base/reference")),
                Json.text(json.at("/base/digest")),
                json.path("layers")
                        .valueStream()
                        .map(layer -> new Layer(
                                Json.text(layer.path("digest")),
                                layer.path("size").asLong(),
                                ImageLayer.Holds.valueOf(
                                        Json.text(layer.path("holds")).toUpperCase(Locale.ROOT))))
                        .toList());
    }

    /** One sentence for a terminal or a log. */
    public String describe() {
        return "The image " + digest + ", for " + platform + " on " + base
                + (reference == null ? "" : ", pushed as " + reference);
    }
}
