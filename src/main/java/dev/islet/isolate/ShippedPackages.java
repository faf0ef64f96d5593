package dev.islet.isolate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.archive.ArtifactFile;
import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.document.Text;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.script.ShellScript;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** The packages in the node_modules folders among some files, each known by its folder. */
public final class ShippedPackages {
    /** Nitro keeps the versions of a package that it has several of in a folder of its own. */
    private static final Pattern FOLDER =
            Pattern.compile("(?:^|/)node_modules/(?:\\.nitro/)?(?:@[^/]+/)?[^/@.][^/]*(?=/)");

    private final NavigableMap<String, ArtifactFile> files = new TreeMap<>();
    private final Map<String, List<ArtifactFile>> byFolder = new TreeMap<>();
    private final Map<String, JsonNode> manifests = new HashMap<>();

    public ShippedPackages(Collection<ArtifactFile> all) {
        for (ArtifactFile file : all) {
            files.put(file.path(), file);
            folderOf(file.path())
                    .ifPresent(folder -> byFolder.computeIfAbsent(folder, any -> new ArrayList<>())
                            .add(file));
        }
    }

    /** That of the innermost package; empty for a file of no package. */
    public static Optional<String> folderOf(String path) {
        int end = -1;
        for (Matcher found = FOLDER.matcher(path); path.contains("node_modules/") && found.find(); ) {
            end = found.end();
        }
        return end < 0 ? Optional.empty() : Optional.of(path.substring(0, end));
    }

    public static boolean isInModules(String path) {
        return path.startsWith("node_modules/") || path.contains("/node_modules/");
    }

    public Set<String> folders() {
        return byFolder.keySet();
    }

    /** Without those of the packages inside it. */
    public List<ArtifactFile> filesOf(String folder) {
        return byFolder.getOrDefault(folder, List.of());
    }

    public Optional<ArtifactFile> file(String path) {
        return Optional.ofNullable(files.get(path));
    }

    /** Whether there is a file, link or folder. */
    public boolean has(String path) {
        String next = files.ceilingKey(path + "/");
        return files.containsKey(path) || (next != null && next.startsWith(path + "/"));
    }

    /** Empty where there is none, or one that no runtime could read either. */
    public JsonNode manifestOf(String folder) {
        return manifests.computeIfAbsent(folder, any -> {
            String path = RepoPaths.child(folder, Workspace.MANIFEST);
            try {
                return file(path)
                        .map(file -> Json.parse(
                                Text.decode(file.content().bytes(), path), Syntax.of(path, CoreCode.INVALID_MANIFEST)))
                        .orElseGet(Json::object);
            } catch (IsletException unreadable) {
                return Json.object();
            }
        });
    }

    public NameAndSpec releaseOf(String folder) {
        return new NameAndSpec(
                Json.text(manifestOf(folder).path("name")),
                Json.text(manifestOf(folder).path("version")));
    }

    /** The file that a command in the top node_modules/.bin runs. */
    public Optional<String> scriptOf(String command) {
        String shim = file("node_modules/.bin/" + command)
                .map(file -> new String(file.content().bytes(), UTF_8))
                .orElse("");
        return ShellScript.parse(shim).commands().stream()
                .flatMap(call -> call.texts().stream())
                .filter(word -> word.contains("/../"))
                .map(word -> RepoPaths.resolve("node_modules/.bin", word.substring(word.indexOf("/../"))))
                .filter(files::containsKey)
                .findFirst();
    }

    /** Some files without the links that lead to none of them. */
    public static List<ArtifactFile> withoutDanglingLinks(Collection<ArtifactFile> kept) {
        ShippedPackages present = new ShippedPackages(kept);
        return present.files.values().stream()
                .filter(file -> file.kind() != Entry.Kind.SYMLINK || present.leadsSomewhere(file))
                .toList();
    }

    private boolean leadsSomewhere(ArtifactFile link) {
        String destination = RepoPaths.resolve(
                RepoPaths.parent(link.path()), new String(link.content().bytes(), UTF_8));
        return destination.isEmpty()
                || has(destination)
                || RepoPaths.upwardsFrom(destination).stream().anyMatch(files::containsKey);
    }
}
