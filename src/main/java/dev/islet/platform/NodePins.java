package dev.islet.platform;

import dev.islet.app.start.Dockerfile;
import dev.islet.app.start.TargetDockerfile;
import dev.islet.document.Json;
import dev.islet.inputs.FirebaseConfig;
import dev.islet.isolate.Selection;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Npmrc;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Reads which versions of Node a repository asks for. */
public final class NodePins {
    public static final List<String> FILES =
            List.of(".nvmrc", ".node-version", ".tool-versions", "mise.toml", ".mise.toml", ".prototools");

    /** Each is two major versions after the one before it. */
    private static final List<String> LTS_NAMES = List.of(
            "argon",
            "boron",
            "carbon",
            "dubnium",
            "erbium",
            "fermium",
            "gallium",
            "hydrogen",
            "iron",
            "jod",
            "krypton");

    private static final int FIRST_LTS = 4;
    private static final Pattern ANY_VERSION =
            Pattern.compile("lts(/\\*|/-\\d+|/latest)?|node|latest|current|stable|default|system");

    /** The first version of asdf's {@code nodejs 20 18}, and of mise's {@code node = "20"}, also in a list or table. */
    private static final Pattern TOOL_LINE = Pattern.compile("node(?:js)?(?:\\s*=[^\"']*[\"']([^\"']*)|\\s+(\\S+)).*");

    /** The line of an .npmrc or pnpm-workspace.yaml with which pnpm downloads a Node of its own. */
    public static final Pattern SETTING =
            Pattern.compile("(?m)^(?:use-node-version[ \\t]*=|useNodeVersion:)[ \\t\"']*v?([\\d.]+).*$");

    private NodePins() {}

    /** Versions and ranges, the most binding first. */
    public static List<String> of(Selection selection) {
        Workspace workspace = selection.workspace();
        JsonNode root = workspace.rootProject().manifest();
        JsonNode target = selection.target().manifest();
        String folder = workspace.pathOf(selection.dir());
        List<String> ranges = new ArrayList<>();
        Stream.of(Workspace.PNPM_WORKSPACE, Npmrc.FILE)
                .flatMap(name -> workspace.documents().text(workspace.pathOf(name)).stream())
                .flatMap(text -> SETTING.matcher(text).results())
                .forEach(line -> ranges.add(line.group(1)));
        FirebaseConfig.runtimeOf(workspace, workspace.pathOf(selection.target().dir()))
                .ifPresent(ranges::add);
        ranges.add(Json.text(target.path("engines").path("node")));
        RepoPaths.upwardsFrom(folder).stream()
                .flatMap(dir -> FILES.stream().map(name -> RepoPaths.child(dir, name)))
                .flatMap(path -> workspace.documents().text(path).flatMap(text -> pinIn(path, text)).stream())
                .findFirst()
                .ifPresent(ranges::add);
        for (JsonNode manifest : List.of(target, root)) {
            ranges.add(Json.text(manifest.path("volta").path("node")));
            JsonNode runtimes = manifest.path("devEngines").path("runtime");
            (runtimes.isArray() ? runtimes.valueStream() : Stream.of(runtimes))
                    .filter(runtime -> Json.text(runtime.path("name")).equals("node"))
                    .forEach(runtime -> ranges.add(Json.text(runtime.path("version"))));
        }
        ranges.add(Json.text(root.path("engines").path("node")));
        ofDockerfile(workspace, RepoPaths.relative(workspace.root(), folder)).ifPresent(ranges::add);
        return ranges.stream()
                .filter(range -> !range.isBlank() && !range.startsWith("lts/"))
                .distinct()
                .toList();
    }

    /** Only the major version: an image's patch release needn't be published as a package. */
    public static Optional<String> ofDockerfile(Workspace workspace, String dir) {
        return workspace
                .at(RepoPaths.normalize(dir))
                .flatMap(target -> TargetDockerfile.of(workspace, target))
                .map(TargetDockerfile::file)
                .or(() -> Dockerfile.at(workspace.documents(), workspace.pathOf(RepoPaths.resolve(dir, "Dockerfile"))))
                .flatMap(Dockerfile::nodeVersion)
                .or(() -> Dockerfile.at(workspace.documents(), workspace.pathOf("Dockerfile"))
                        .flatMap(Dockerfile::nodeVersion))
                .map(version -> version.replaceFirst("\\..*", ""));
    }

    /** Empty if the file says nothing of Node, and empty text if it takes any version. */
    private static Optional<String> pinIn(String path, String text) {
        Stream<String> lines = text.toLowerCase(Locale.ROOT)
                .lines()
                .map(line -> line.replaceFirst("#.*", "").strip())
                .filter(line -> !line.isEmpty());
        boolean ofNodeAlone = path.endsWith(".nvmrc") || path.endsWith(".node-version");
        return (ofNodeAlone
                        ? lines.filter(line -> !line.matches("[\\w-]+\\s*=.*"))
                        : lines.map(TOOL_LINE::matcher)
                                .filter(Matcher::matches)
                                .map(line -> Objects.toString(line.group(1), line.group(2))))
                .findFirst()
                .map(pin -> rangeOf(pin, path));
    }

    private static String rangeOf(String pin, String path) {
        int lts = LTS_NAMES.indexOf(pin.replaceFirst("^lts[/-]", ""));
        if (lts >= 0 || ANY_VERSION.matcher(pin).matches()) {
            return lts >= 0 ? Integer.toString(FIRST_LTS + 2 * lts) : "";
        }
        String range = pin.replaceFirst("^(node(js)?[ -])?v?", "");
        if (!range.matches("[\\^~<>= ]*\\d[\\w.*^~<>=| -]*")) {
            throw new IsletException(
                            CoreCode.INVALID_CONFIG,
                            "Islet can't read the version of Node in " + path + ": \"" + pin + "\".")
                    .withHint("Write a version such as 22 or 22.11.0 there.")
                    .inFile(path);
        }
        return range;
    }
}
