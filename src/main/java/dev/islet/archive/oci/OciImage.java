package dev.islet.archive.oci;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.source.Entry;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** An image for one platform. Nothing in it tells when, where or from which commit it was made. */
public record OciImage(ImageBlob manifest, ImageBlob config, List<ImageLayer> layers, ObjectNode platform) {
    /**
     * @param platform {@code os}, {@code architecture} and perhaps {@code variant}
     * @param execution how a container runs: user, variables, folder and command
     */
    public static OciImage of(ObjectNode platform, ObjectNode execution, List<ImageLayer> layers) {
        ObjectNode settings = platform.deepCopy().set("config", execution);
        settings.putObject("rootfs")
                .put("type", "layers")
                .set(
                        "diff_ids",
                        Json.array(layers.stream().map(ImageLayer::diffId).toList()));
        ImageBlob config = ImageBlob.of(ImageBlob.CONFIG, settings);
        ObjectNode manifest = Json.object()
                .put("schemaVersion", 2)
                .put("mediaType", ImageBlob.MANIFEST)
                .set("config", config.descriptor());
        manifest.putArray("layers")
                .addAll(layers.stream().map(layer -> layer.blob().descriptor()).toList());
        return new OciImage(ImageBlob.of(ImageBlob.MANIFEST, manifest), config, layers, platform);
    }

    /**
     * The files of an OCI layout, with the index that older releases of {@code docker load} read.
     *
     * @param name what a loaded image is called, without a tag
     */
    public List<ArtifactFile> layout(String name) {
        ObjectNode listed = manifest.descriptor().set("platform", platform);
        listed.putObject("annotations")
                .put("io.containerd.image.name", name + ":latest")
                .put("org.opencontainers.image.ref.name", "latest");
        ObjectNode index = Json.object().put("schemaVersion", 2).put("mediaType", ImageBlob.INDEX);
        index.putArray("manifests").add(listed);
        ObjectNode forDocker = Json.object()
                .put("Config", config.pathInLayout())
                .set("RepoTags", Json.array(List.of(name + ":latest")));
        forDocker.set(
                "Layers",
                Json.array(layers.stream()
                        .map(layer -> layer.blob().pathInLayout())
                        .toList()));
        // A base may have the same layer twice.
        SortedMap<String, Content> files = new TreeMap<>(Map.of(
                "oci-layout", Content.of("{\"imageLayoutVersion\":\"1.0.0\"}"),
                "index.json", Content.of(JsonWriter.compact(index)),
                "manifest.json", Content.of("[" + JsonWriter.compact(forDocker) + "]")));
        Stream.concat(Stream.of(manifest, config), layers.stream().map(ImageLayer::blob))
                .forEach(blob -> files.put(blob.pathInLayout(), blob.content()));
        return files.entrySet().stream()
                .map(file -> new ArtifactFile(file.getKey(), Entry.Kind.FILE, file.getValue()))
                .toList();
    }
}
