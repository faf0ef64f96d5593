package dev.islet.archive.oci;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.document.Syntax;
import dev.islet.problem.CoreCode;
import dev.islet.source.Entry;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The files of an OCI layout that holds one image, for one platform or several.
 *
 * @param manifest the one that a tag points to: the image's own, or an index of several
 */
public record OciLayout(ImageBlob manifest, Map<String, Content> files) {
    private static final Syntax SYNTAX = Syntax.of("An image's archive", CoreCode.INTERNAL_ERROR);

    /**
     * With the index that older releases of {@code docker load} read, which names the first image.
     *
     * @param name what a loaded image is called, without a tag
     */
    public static OciLayout of(List<OciImage> images, String name) {
        OciImage first = images.get(0);
        List<ObjectNode> each = images.stream()
                .map(image -> image.manifest().descriptor().set("platform", image.platform()))
                .toList();
        ImageBlob top = images.size() == 1 ? first.manifest() : ImageBlob.of(ImageBlob.INDEX, indexOf(each));
        ObjectNode listed = images.size() == 1 ? each.get(0) : top.descriptor();
        listed.putObject("annotations")
                .put("io.containerd.image.name", name + ":latest")
                .put("org.opencontainers.image.ref.name", "latest");
        ObjectNode forDocker = Json.object()
                .put("Config", first.config().pathInLayout())
                .set("RepoTags", Json.array(List.of(name + ":latest")));
        forDocker.set(
                "Layers",
                Json.array(first.layers().stream()
                        .map(layer -> layer.blob().pathInLayout())
                        .toList()));
        Map<String, Content> files = new TreeMap<>(Map.of(
                "oci-layout", Content.of("{\"imageLayoutVersion\":\"1.0.0\"}"),
                "index.json", Content.of(JsonWriter.compact(indexOf(List.of(listed)))),
                "manifest.json", Content.of("[" + JsonWriter.compact(forDocker) + "]")));
        files.put(top.pathInLayout(), top.content());
        for (OciImage image : images) {
            Stream.concat(
                            Stream.of(image.manifest(), image.config()),
                            image.layers().stream().map(ImageLayer::blob))
                    .forEach(blob -> files.put(blob.pathInLayout(), blob.content()));
        }
        return new OciLayout(top, files);
    }

    private static ObjectNode indexOf(List<ObjectNode> descriptors) {
        ObjectNode index = Json.object().put("schemaVersion", 2).put("mediaType", ImageBlob.INDEX);
        index.putArray("manifests").addAll(descriptors);
        return index;
    }

    public static OciLayout read(Map<String, Content> files) {
        return new OciLayout(
                blobOf(parse(requireNonNull(files.get("index.json"))).at("/manifests/0"), files), files);
    }

    public List<ArtifactFile> asFiles() {
        return files.entrySet().stream()
                .map(file -> new ArtifactFile(file.getKey(), Entry.Kind.FILE, file.getValue()))
                .toList();
    }

    /** The manifest of each platform that an index lists; none for a single image. */
    public List<ImageBlob> listedManifests() {
        return parse(manifest.content())
                .path("manifests")
                .valueStream()
                .map(listed -> blobOf(listed, files))
                .toList();
    }

    /** Every config and layer, once. */
    public List<ImageBlob> blobs() {
        return Stream.concat(Stream.of(manifest), listedManifests().stream())
                .map(blob -> parse(blob.content()))
                .filter(json -> json.has("config"))
                .flatMap(json -> Stream.concat(
                        Stream.of(json.path("config")), json.path("layers").valueStream()))
                .map(descriptor -> blobOf(descriptor, files))
                .distinct()
                .toList();
    }

    private static ImageBlob blobOf(JsonNode descriptor, Map<String, Content> files) {
        String digest = Json.text(descriptor.path("digest"));
        return new ImageBlob(
                Json.text(descriptor.path("mediaType")),
                digest,
                requireNonNull(files.get("blobs/" + digest.replace(':', '/'))));
    }

    private static JsonNode parse(Content content) {
        return Json.parse(new String(content.bytes(), UTF_8), SYNTAX);
    }
}
