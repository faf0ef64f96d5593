package dev.islet.isolate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.app.AppStart;
import dev.islet.archive.ArtifactFile;
import dev.islet.document.ContentCache;
import dev.islet.document.Json;
import dev.islet.isolate.plan.Isolator;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.problem.Limits;
import dev.islet.problem.Problem;
import dev.islet.source.MemoryTree;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** An artifact's plan, in the words that tests ask about it. */
public record PlannedArtifact(ArtifactPlan plan) {
    /** Knows every release, and says of each that it has an install script and a command. */
    private static final ReleaseLookup REGISTRY = releases -> releases.stream()
            .collect(Collectors.toMap(
                    release -> release,
                    release -> Monorepo.json(
                            "{\"name\": \"%s\", \"bin\": \"./cli.js\", \"hasInstallScript\": true, \"dist\": {\"integrity\": \"sha512-registry\"}}"
                                    .formatted(release.name()))));

    public static PlannedArtifact of(SourceTree tree, String target, String... options) {
        return of(new Isolator(Limits.DEFAULT, ContentCache.NONE), tree, target, options);
    }

    public static PlannedArtifact of(Isolator isolator, SourceTree tree, String target, String... options) {
        return of(isolator, BuiltTree.nothing(tree), target, options);
    }

    static PlannedArtifact of(Isolator isolator, BuiltTree built, String target, String... options) {
        Options parsed =
                Options.parse(Monorepo.json("{" + String.join(",", options).replace('\'', '"') + "}"));
        Selection selection = isolator.select(built.tree(), target, parsed);
        return new PlannedArtifact(isolator.plan(
                selection, new BuiltTree(selection.workspace().tree(), built.outputs(), built.ran()), REGISTRY));
    }

    public List<String> paths() {
        return plan.files().stream().map(ArtifactFile::path).toList();
    }

    public ArtifactFile file(String path) {
        assertThat(paths()).contains(path);
        return plan.files().get(paths().indexOf(path));
    }

    public String text(String path) {
        return new String(file(path).content().bytes(), UTF_8);
    }

    public JsonNode json(String path) {
        return Monorepo.json(text(path));
    }

    public Map<String, String> scripts(String dir) {
        return Json.stringMap(json(RepoPaths.child(dir, "package.json")).path("scripts"));
    }

    /** Each file's text by its path, for comparing two artifacts. */
    public Map<String, String> textsUnder(String folder) {
        return paths().stream()
                .filter(path -> RepoPaths.contains(folder, path))
                .collect(Collectors.toMap(path -> path, this::text));
    }

    public Set<String> dependencies(String dir) {
        return Set.copyOf(
                json(RepoPaths.child(dir, "package.json")).path("dependencies").propertyNames());
    }

    /** Its kind, its framework, and its command or folder. */
    public String start() {
        AppStart start = plan.start();
        return Stream.of(start.kind().id(), start.framework(), start.command(), start.directory())
                .filter(Objects::nonNull)
                .collect(Collectors.joining(": "));
    }

    public List<String> warnings() {
        return plan.warnings().stream().map(Problem::code).toList();
    }

    /** Every edge, as {@code a@1.0.0 > b@2.0.0}. */
    public Set<String> edges() {
        Map<String, String> labels = new HashMap<>();
        plan.contents().dependencies().forEach(node -> labels.put(node.id(), node.name() + "@" + node.version()));
        return plan.contents().dependencies().stream()
                .flatMap(node ->
                        node.links().stream().map(link -> labels.get(node.id()) + " > " + labels.get(link.to())))
                .collect(Collectors.toSet());
    }

    /** The artifact as a repository of its own. */
    public MemoryTree tree() {
        MemoryTree tree = new MemoryTree();
        plan.files()
                .forEach(file ->
                        tree.put(file.path(), file.kind(), file.content().bytes()));
        return tree;
    }
}
