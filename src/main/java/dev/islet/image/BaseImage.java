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
import tools.jackson.databind.JsonNode;

/**
 * A base image for one CPU, in the cache.
 *
 * @param digest what its name pointed to, which may be an index of several platforms
 */
public record BaseImage(
        ImageReference reference, String digest, JsonNode config, List<ImageLayer> layers, BaseSurvey survey) {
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
