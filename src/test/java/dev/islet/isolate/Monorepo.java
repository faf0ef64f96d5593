package dev.islet.isolate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.document.ContentCache;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.document.Syntax;
import dev.islet.isolate.plan.Isolator;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.problem.Problem;
import dev.islet.source.Entry;
import dev.islet.source.MemoryTree;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Family;
import dev.islet.workspace.NameAndSpec;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A small monorepo in memory, locked in any format. Third-party packages are named {@code name@version} and pinned exactly. */
public final class Monorepo {
    final Family family;
    final Map<String, ObjectNode> manifests = new TreeMap<>();
    final Map<String, List<String>> registry = new TreeMap<>();
    private final Map<String, Consumer<MemoryTree>> files = new LinkedHashMap<>();
    private final Map<String, UnaryOperator<String>> edits = new HashMap<>();
    private Function<String, byte[]> encoding = text -> text.getBytes(UTF_8);
    private final Set<String> outputs = new TreeSet<>();
    private String folder = "";

    private Monorepo(Family family) {
        this.family = family;
        ObjectNode root = Json.object().put("name", "monorepo").put("private", true);
        manifests.put(
                "", family == Family.PNPM ? root : root.set("workspaces", Json.array(List.of("apps/*", "packages/*"))));
    }

    public static Monorepo monorepo(Family family) {
        return new Monorepo(family);
    }

    /** The usual cast: api needs core and leaf 2; core needs mid, which needs leaf 1; web is unrelated. */
    public static Monorepo shop(Family family) {
        return monorepo(family)
                .published("mid@1.0.0", "leaf@1.0.0")
                .app("api", "core", "leaf@2.0.0")
                .library("core", "mid@1.0.0")
                .app("web", "other@1.0.0");
    }

    /** A dependency is a workspace package's name or a release; {@code dev:} before it makes it a devDependency. */
    public Monorepo app(String name, String... dependencies) {
        return add("apps/" + name, name, dependencies);
    }

    public Monorepo library(String name, String... dependencies) {
        return add("packages/" + name, name, dependencies);
    }

    public Monorepo rootNeeds(String... dependencies) {
        Stream.of(dependencies).forEach(dependency -> declare(manifests.get(""), dependency));
        return this;
    }

    public Monorepo published(String release, String... dependencies) {
        registry.put(release, List.of(dependencies));
        Stream.of(dependencies).forEach(dependency -> registry.putIfAbsent(dependency, List.of()));
        return this;
    }

    private Monorepo add(String dir, String name, String... dependencies) {
        ObjectNode manifest =
                Json.object().put("name", name).put("version", "1.0.0").put("main", "index.js");
        Stream.of(dependencies).forEach(dependency -> declare(manifest, dependency));
        manifests.put(dir, manifest);
        return file(dir + "/index.js", "// " + name + "\n");
    }

    private void declare(ObjectNode manifest, String written) {
        String dependency = written.replaceFirst("^dev:", "");
        NameAndSpec release = NameAndSpec.parse(dependency);
        String link = family == Family.NPM || family == Family.YARN_CLASSIC ? "*" : "workspace:*";
        manifest.withObjectProperty(dependency.equals(written) ? "dependencies" : "devDependencies")
                .put(release.name(), release.spec().isEmpty() ? link : release.spec());
        if (!release.spec().isEmpty()) {
            registry.putIfAbsent(dependency, List.of());
        }
    }

    /** Adds fields, given as JSON with single quotes, to a manifest. */
    public Monorepo with(String dir, String fields) {
        manifests.get(dir).setAll((ObjectNode) json(fields.replace('\'', '"')));
        return this;
    }

    /** Takes a field from a manifest, and a file from its folder. */
    public Monorepo without(String dir, String field, String file) {
        manifests.get(dir).remove(field);
        files.remove(dir + "/" + file);
        return this;
    }

    public Monorepo file(String path, String text) {
        files.put(path, tree -> tree.put(RepoPaths.child(folder, path), text));
        return this;
    }

    public Monorepo file(String path, Entry.Kind kind, byte[] content) {
        files.put(path, tree -> tree.put(RepoPaths.child(folder, path), kind, content));
        return this;
    }

    /** A file that a build has written. */
    public Monorepo built(String path, String text) {
        outputs.add(path);
        return file(path, text);
    }

    public Monorepo builtLink(String path, String target) {
        outputs.add(path);
        return link(path, target);
    }

    public Monorepo link(String path, String target) {
        return file(path, Entry.Kind.SYMLINK, target.getBytes(UTF_8));
    }

    /** Changes a manifest or the lockfile after locking. Null removes it. */
    public Monorepo edited(String path, UnaryOperator<String> edit) {
        edits.put(path, edit);
        return this;
    }

    public Monorepo savedAs(Function<String, byte[]> saver) {
        encoding = saver;
        return this;
    }

    public Monorepo below(String repositoryFolder) {
        folder = repositoryFolder;
        return this;
    }

    public MemoryTree tree() {
        Map<String, String> texts = new TreeMap<>();
        manifests.forEach(
                (dir, manifest) -> texts.put(RepoPaths.child(dir, "package.json"), JsonWriter.pretty(manifest)));
        texts.put(family.lockfile(), new TestLockfileWriter(this).lock());
        if (family == Family.PNPM) {
            texts.put("pnpm-workspace.yaml", "packages:\n  - apps/*\n  - packages/*\n");
        }
        edits.forEach((path, edit) -> texts.compute(path, (same, text) -> edit.apply(text)));
        MemoryTree tree = new MemoryTree();
        texts.forEach((path, text) -> tree.put(RepoPaths.child(folder, path), Entry.Kind.FILE, encoding.apply(text)));
        files.values().forEach(file -> file.accept(tree));
        return tree;
    }

    /** @param options JSON members with single quotes */
    public PlannedArtifact isolate(String target, String... options) {
        return PlannedArtifact.of(
                new Isolator(Limits.DEFAULT, ContentCache.NONE),
                new BuiltTree(tree(), outputs, !outputs.isEmpty()),
                target,
                options);
    }

    /** What Islet finds that the built program loads. */
    KnownLoads loadsOf(String target) {
        Isolator isolator = new Isolator(Limits.DEFAULT, ContentCache.NONE);
        BuiltTree built = new BuiltTree(tree(), outputs, true);
        return isolator.assemble(
                        isolator.select(built.tree(), target, Options.NONE),
                        built,
                        Additions.NONE,
                        releases -> Map.of())
                .loads();
    }

    public Problem refusal(String target, String... options) {
        return org.assertj.core.api.Assertions.catchThrowableOfType(
                        IsletException.class, () -> isolate(target, options))
                .problem();
    }

    static JsonNode json(String text) {
        return Json.parseWithComments(text, Syntax.of("a test's JSON", CoreCode.INTERNAL_ERROR));
    }
}
