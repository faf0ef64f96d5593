package dev.islet.portal;

import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.git.RepoUrl;
import dev.islet.isolate.Option;
import dev.islet.problem.IsletException;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A job's request as a line for a POSIX shell. */
final class CurlCommand {
    private CurlCommand() {}

    /** It takes a form that is half filled in, too. Credentials that were typed into the URL stay out. */
    static String of(ObjectNode request, String service, boolean needsToken) {
        ObjectNode body = Json.object()
                .put("repoUrl", "REPOSITORY")
                .put("target", "TARGET")
                .setAll(request);
        body.put("repoUrl", safeUrl(body.path("repoUrl").asString()));
        JsonNode options = body.path("options");
        String format = options.path("format")
                .asString(
                        Stream.of(Option.values())
                                        .anyMatch(option -> option.isOfImage()
                                                && options.has(option.key())
                                                && !Json.text(options.path(option.key()))
                                                        .equals("false"))
                                ? "oci"
                                : options.path("platform").asString("").equals("lambda") ? "zip" : "tgz");
        String file = "artifact." + Map.of("zip", "zip", "oci", "oci.tar").getOrDefault(format, "tgz");
        return "curl -sS --fail-with-body " + quoted(service + "/v1/isolate") + " \\\n"
                + (needsToken ? "  -H \"Authorization: Bearer $ISLET_TOKEN\" \\\n" : "")
                + "  -H 'Content-Type: application/json' \\\n"
                + "  -o " + file + " \\\n"
                + "  -d " + quoted(JsonWriter.pretty(body).strip().replace("\n", "\n  ")) + " || (cat " + file
                + "; false)";
    }

    private static String safeUrl(String typed) {
        try {
            return RepoUrl.parse(typed).toString();
        } catch (IsletException notYetAUrl) {
            return "REPOSITORY";
        }
    }

    private static String quoted(String text) {
        return "'" + text.replace("'", "'\\''") + "'";
    }
}
