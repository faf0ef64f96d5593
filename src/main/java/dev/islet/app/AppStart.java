package dev.islet.app;

import dev.islet.document.Json;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * How an artifact is started.
 *
 * @param command a shell line for the artifact's root, with {@code node_modules/.bin} on the path
 * @param directory a site's folder in the artifact
 * @param checked whether Islet saw it start
 */
public record AppStart(
        Kind kind,
        @Nullable String command,
        @Nullable String directory,
        @Nullable String framework,
        boolean checked) {
    public static final AppStart LIBRARY = new AppStart(Kind.LIBRARY, null, null, null, false);

    public enum Kind {
        SERVER,
        SITE,
        /** A platform loads it. */
        FUNCTION,
        COMMAND,
        /** Nothing starts it. */
        LIBRARY;

        public String id() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public AppStart by(String otherCommand) {
        return new AppStart(kind, otherCommand, directory, framework, checked);
    }

    public AppStart seenToStart() {
        return new AppStart(kind, command, directory, framework, true);
    }

    public ObjectNode toJson() {
        return Json.object()
                .put("kind", kind.id())
                .put("command", command)
                .put("directory", directory)
                .put("framework", framework)
                .put("checked", checked)
                .removeNulls();
    }

    public static AppStart parse(JsonNode json) {
        return new AppStart(
                Kind.valueOf(Json.text(json.path("kind")).toUpperCase(Locale.ROOT)),
                json.path("command").stringValue(null),
                json.path("directory").stringValue(null),
                json.path("framework").stringValue(null),
                Json.isTrue(json.path("checked")));
    }

    /** One sentence for a terminal or a log. */
    public String describe() {
        String what = "A " + kind.id() + (framework == null ? "" : " (" + framework + ")");
        return what
                + (command != null
                        ? ", started by: " + command
                        : directory != null ? ", in the folder " + directory : "")
                + (checked ? " (seen to start)" : "");
    }
}
