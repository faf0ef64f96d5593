package dev.islet.app;

import dev.islet.document.Json;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * How an artifact is started.
 *
 * @param command a shell line for the artifact's root, with {@code node_modules/.bin} on the path
 * @param directory a site's folder in the artifact
 * @param scripts by a script's name, a line that runs it from the artifact's root
 * @param checked whether Islet saw it start
 * @param verdict null before the start check, and for a job of a release that had none
 * @param detail one sentence on the verdict, with the program's own words
 */
public record AppStart(
        Kind kind,
        @Nullable String command,
        @Nullable String directory,
        @Nullable String framework,
        Map<String, String> scripts,
        boolean checked,
        @Nullable Verdict verdict,
        @Nullable String detail) {
    public static final AppStart LIBRARY = new AppStart(Kind.LIBRARY, null, null, null);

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

    /** What the start check saw. */
    public enum Verdict {
        ANSWERED,
        RUNNING,
        EXITED,
        /** As in a checkout, for want of a database or a setting. */
        STOPPED,
        /** As in a checkout, of an error that looks like a bug. */
        CRASHED,
        NOT_RUN;

        public String id() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** Before the start check. */
    public AppStart(Kind kind, @Nullable String command, @Nullable String directory, @Nullable String framework) {
        this(kind, command, directory, framework, Map.of(), false, null, null);
    }

    public AppStart by(String otherCommand) {
        return new AppStart(kind, otherCommand, directory, framework);
    }

    public AppStart withScripts(Map<String, String> lines) {
        return new AppStart(kind, command, directory, framework, lines, checked, verdict, detail);
    }

    public AppStart seen(Verdict seen, String sentence) {
        return new AppStart(
                kind, command, directory, framework, scripts, seen.compareTo(Verdict.EXITED) <= 0, seen, sentence);
    }

    public ObjectNode toJson() {
        ObjectNode json = Json.object()
                .put("kind", kind.id())
                .put("command", command)
                .put("directory", directory)
                .put("framework", framework)
                .put("checked", checked)
                .put("verdict", verdict == null ? null : verdict.id())
                .put("detail", detail)
                .removeNulls();
        Json.setOrRemove(json, "scripts", Json.object(scripts));
        return json;
    }

    public static AppStart parse(JsonNode json) {
        return new AppStart(
                Kind.valueOf(Json.text(json.path("kind")).toUpperCase(Locale.ROOT)),
                json.path("command").stringValue(null),
                json.path("directory").stringValue(null),
                json.path("framework").stringValue(null),
                Json.stringMap(json.path("scripts")),
                Json.isTrue(json.path("checked")),
                json.has("verdict")
                        ? Verdict.valueOf(Json.text(json.path("verdict"))
                                .toUpperCase(Locale.ROOT)
                                .replace('-', '_'))
                        : null,
                json.path("detail").stringValue(null));
    }

    /** For a terminal or a log: what starts it, and on a second line what the check saw. */
    public String describe() {
        String what = "A " + kind.id() + (framework == null ? "" : " (" + framework + ")");
        return what
                + (command != null
                        ? ", started by: " + command
                        : directory != null ? ", in the folder " + directory : "")
                + (checked ? " (seen to start)" : "")
                + (verdict == null || kind == Kind.SITE || kind == Kind.LIBRARY
                        ? ""
                        : "\nStart check: " + verdict.id() + ". " + detail);
    }
}
