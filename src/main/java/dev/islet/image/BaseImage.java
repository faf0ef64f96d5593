package dev.islet.image;

import dev.islet.archive.oci.ImageLayer;
import dev.islet.document.Json;
import dev.islet.manager.Machine;
import dev.islet.problem.IsletException;
import dev.islet.registry.image.ImageCode;
import dev.islet.registry.image.ImageReference;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * A base image for one CPU, in the cache.
 *
 * @param digest what its name pointed to, which may be an index of several platforms
 * @param systemPackages the package URLs of those that were added to it
 */
public record BaseImage(
        ImageReference reference,
        String digest,
        JsonNode config,
        List<ImageLayer> layers,
        RootFs root,
        List<String> systemPackages) {
    static final String USUAL_PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

    BaseImage with(ImageLayer layer, RootFs after, List<String> packages) {
        return new BaseImage(
                reference,
                digest,
                config,
                Stream.concat(layers.stream(), Stream.of(layer)).toList(),
                after,
                packages);
    }

    List<String> path() {
        return List.of(variables().getOrDefault("PATH", USUAL_PATH).split(":"));
    }

    static String architectureOf(Machine.Cpu cpu) {
        return switch (cpu) {
            case X64 -> "amd64";
            case ARM64 -> "arm64";
        };
    }

    /** The variables that it sets, in their order. */
    Map<String, String> variables() {
        Map<String, String> variables = new LinkedHashMap<>();
        Json.strings(config.at("/config/Env")).stream()
                .map(line -> line.split("=", 2))
                .filter(parts -> parts.length == 2)
                .forEach(parts -> variables.put(parts[0], parts[1]));
        return variables;
    }

    static IsletException unfit(ImageReference reference, String reason, String hint) {
        return new IsletException(ImageCode.BASE_IMAGE_UNFIT, "The base image " + reference + " " + reason + ".")
                .withHint(hint);
    }
}
