package dev.islet.archive.oci;

import dev.islet.document.Json;
import java.util.List;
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
}
