package dev.islet.archive.oci;

import dev.islet.document.Json;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What a job tells of its image.
 *
 * @param digest of its manifest, or of the index of several
 * @param references the tags that were pushed
 * @param platform such as {@code linux/arm64}; of an index, each of them, with commas between
 * @param baseDigest what the base's tag pointed to
 * @param layers of an index, those of its first image
 * @param systemPackages the package URL of each that was added to the base
 */
public record ImageFacts(
        String digest,
        List<String> references,
        String platform,
        String base,
        String baseDigest,
        List<Layer> layers,
        List<String> systemPackages) {
    /** @param size compressed */
    public record Layer(String digest, long size, ImageLayer.Holds holds) {
        public static Layer of(ImageLayer layer) {
            return new Layer(layer.blob().digest(), layer.blob().content().size(), layer.holds());
        }
    }

    /** The first tag that was pushed; null if none was. */
    public @Nullable String reference() {
        return references.isEmpty() ? null : references.get(0);
    }

    /** As {@code image@digest}, which no later push can change. Empty if it wasn't pushed. */
    public Optional<String> byDigest() {
        return references.stream().findFirst().map(tag -> tag.substring(0, tag.lastIndexOf(':')) + "@" + digest);
    }

    public ImageFacts pushedAs(List<String> tags) {
        return new ImageFacts(digest, tags, platform, base, baseDigest, layers, systemPackages);
    }

    public ObjectNode toJson() {
        ObjectNode json = Json.object()
                .put("digest", digest)
                .put("reference", reference())
                .put("platform", platform)
                .removeNulls();
        Json.setOrRemove(json, "references", Json.array(references));
        json.putObject("base").put("reference", base).put("digest", baseDigest);
        ArrayNode listed = json.putArray("layers");
        layers.forEach(layer -> listed.addObject()
                .put("digest", layer.digest())
                .put("size", layer.size())
                .put("holds", layer.holds().id()));
        Json.setOrRemove(json, "systemPackages", Json.array(systemPackages));
        return json;
    }

    public static ImageFacts parse(JsonNode json) {
        return new ImageFacts(
                Json.text(json.path("digest")),
                Json.strings(json.path(json.has("references") ? "references" : "reference")),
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
                        .toList(),
                Json.strings(json.path("systemPackages")));
    }

    /** One sentence for a terminal or a log. */
    public String describe() {
        return "The image " + digest + ", for " + platform + " on " + base
                + (references.isEmpty() ? "" : ", pushed as " + String.join(", ", references));
    }
}
