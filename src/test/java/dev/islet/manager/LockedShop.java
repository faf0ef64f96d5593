package dev.islet.manager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.islet.document.Documents;
import dev.islet.document.JsonWriter;
import dev.islet.lockfile.DependencyClosure;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.source.MemoryTree;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Family;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A small monorepo with a lockfile from {@code src/test/resources/lockfiles}. The manager that a file is named after wrote
 * it, for these manifests and the packages of the conformance suite's registry; only that registry's address was replaced.
 */
public final class LockedShop {
    private final Map<String, String> files = new HashMap<>();
    private final Family family;

    public LockedShop(Family family, String fixture) {
        this.family = family;
        String link = family == Family.NPM || family == Family.YARN_CLASSIC ? "*" : "workspace:*";
        if (family == Family.PNPM) {
            file("package.json", "{\"name\": \"shop\", \"private\": true}");
            file("pnpm-workspace.yaml", "packages: [apps/*, packages/*]");
        } else {
            file(
                    "package.json",
                    "{\"name\": \"shop\", \"private\": true, \"workspaces\": [\"apps/*\", \"packages/*\"]}");
        }
        file("apps/api/package.json", """
                {"name": "api", "version": "1.0.0",
                 "dependencies": {"core": "%s", "host": "^1.0.0", "leaf": "^2.0.0", "mid": "^1.0.0",
                                  "plugin": "^1.0.0", "renamed": "npm:leaf@^3.0.0"},
                 "devDependencies": {"dev-tool": "^1.0.0"}}
                """.formatted(link));
        file("apps/web/package.json", """
                {"name": "web", "version": "1.0.0",
                 "dependencies": {"host": "^2.0.0", "inner": "^1.0.0", "plugin": "^1.0.0"}}
                """);
        file("packages/core/package.json", """
                {"name": "core", "version": "1.0.0", "dependencies": {"@scope/util": "^1.0.0"},
                 "optionalDependencies": {"native-darwin": "1.0.0"}}
                """);
        file(family.lockfile(), fixture(fixture));
    }

    private LockedShop(Family family, Map<String, String> files) {
        this.family = family;
        this.files.putAll(files);
    }

    public static String fixture(String name) {
        try {
            return Files.readString(Path.of("src/test/resources/lockfiles", name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public LockedShop file(String path, String text) {
        files.put(path, text);
        return this;
    }

    public LockedShop without(String path) {
        files.remove(path);
        return this;
    }

    public LockedShop edit(String path, String from, String to) {
        assertThat(text(path)).contains(from);
        return file(path, text(path).replace(from, to));
    }

    public LockedShop editLockfile(String from, String to) {
        return edit(family.lockfile(), from, to);
    }

    public String text(String path) {
        return files.get(path);
    }

    public String lockfileText() {
        return text(family.lockfile());
    }

    public Workspace workspace() {
        MemoryTree tree = new MemoryTree();
        files.forEach(tree::put);
        return Workspace.open(new Documents(tree, Limits.DEFAULT), "", Optional.empty());
    }

    public Lockfile lockfile() {
        return PackageManagers.of(family).readLockfile(workspace());
    }

    public Set<String> releases() {
        Lockfile lockfile = lockfile();
        workspace().projects().forEach(lockfile::nodeOf);
        return lockfile.releases();
    }

    /** The last edge of a chain of dependencies that starts at a folder's package. */
    public LockedDependency edge(String dir, String... names) {
        Lockfile lockfile = lockfile();
        LockedPackage node = lockfile.nodeOf(workspace().at(dir).orElseThrow());
        LockedDependency edge = null;
        for (String name : names) {
            edge = lockfile.edges(node).stream()
                    .filter(next -> next.name().equals(name))
                    .findFirst()
                    .orElseThrow();
            node = edge.to();
        }
        return edge;
    }

    /** What the packages in these folders need, written anew. The first becomes the root. */
    public LockedShop prunedTo(boolean withDev, String... dirs) {
        Workspace workspace = workspace();
        Lockfile lockfile = lockfile();
        DependencyClosure closure = new DependencyClosure(
                lockfile, workspace.rootProject(), (project, edge) -> withDev || edge.kind() != DependencyKind.DEV);
        closure.include(
                Stream.of(dirs).map(dir -> workspace.at(dir).orElseThrow()).toList());
        PrunedWorkspace cut = new PrunedWorkspace(workspace, closure.graph());
        lockfile.write(cut);
        LockedShop pruned = new LockedShop(family, cut.written());
        cut.manifests()
                .forEach((dir, manifest) -> pruned.file(
                        RepoPaths.child(cut.places().of(dir), "package.json"), JsonWriter.pretty(manifest)));
        return pruned;
    }

    /** The error that reading and pruning ends in. */
    public String refusal() {
        return assertThrows(IsletException.class, () -> prunedTo(true, "apps/api"))
                .problem()
                .describe();
    }
}
