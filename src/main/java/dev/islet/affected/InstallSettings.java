package dev.islet.affected;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.document.Json;
import dev.islet.inputs.Input;
import dev.islet.inputs.Phase;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.manager.PackageManagers;
import dev.islet.source.Entry;
import dev.islet.workspace.Npmrc;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** What every artifact of a workspace takes from its root: the manager, its settings and the lockfile's header. */
record InstallSettings(WorkspacePair pair) implements ChangeGraph.Comparison {
    private static final Set<String> CARRIED = Set.of("packageManager", "devEngines", "engines", "type");
    private static final Pattern FORMAT_VERSION = Pattern.compile("\\w+Version\\W+[\\d.]+");
    private static final int HEADER_BYTES = 100;

    @Override
    public void examine(ChangeGraph.Node node) {
        Workspace old = pair.before().workspace();
        Workspace now = pair.after().workspace();
        if (!old.manager().equals(now.manager())) {
            node.differs("setting: the package manager changed from " + old.manager() + " to " + now.manager());
            return;
        }
        String file = PackageManagers.of(now).facts().settingsFile();
        Stream<String> whole =
                Stream.of(Npmrc.FILE, DependencyRules.isYaml(file) ? "" : file, "common/config/rush/pnpm-config.json");
        pair.diff()
                .report(whole.filter(name -> !name.isEmpty()).map(pair::pathOf).flatMap(pair.diff()::touching), node);
        compare(pair.before().rules().otherSettings(), pair.after().rules().otherSettings(), pair.pathOf(file), node);
        compareFields(pair, node, CARRIED::contains);
        compareEmptyArtifacts(node);
        boolean patches = pair.both().stream().anyMatch(side -> side.hookWords().contains("patch-package"));
        if (patches) {
            new LockfileComparison(pair, Phase.RUN, node).followAtRoot("patch-package");
            if (pair.differIn(WorkspaceAtCommit::hookWords)) {
                node.differs("setting: the root's install hooks changed");
            }
        }
        if (pair.both().stream().anyMatch(side -> !side.rootHooks().commands().isEmpty())) {
            node.finds(ChangeGraph.WORK, "");
        }
    }

    /** Only the manager's own writer knows which settings go along, and which files they name. */
    private void compareEmptyArtifacts(ChangeGraph.Node node) {
        PrunedWorkspace old = emptyArtifact(pair.before());
        PrunedWorkspace now = emptyArtifact(pair.after());
        compare(old.rootManifest(), now.rootManifest(), pair.pathOf(Workspace.MANIFEST), node);
        Set<String> files = new TreeSet<>(old.written().keySet());
        files.addAll(now.written().keySet());
        files.removeIf(
                file -> Objects.equals(old.written().get(file), now.written().get(file)));
        // Bun writes no lockfile for nothing.
        if (pair.differIn(InstallSettings::formatOf)) {
            files.add(now.workspace().manager().family().lockfile());
        }
        files.forEach(file ->
                node.differsOtherwise("setting: what every artifact takes from " + pair.pathOf(file) + " changed"));
        Stream.concat(old.copied().values().stream(), now.copied().values().stream())
                .forEach(path -> node.reads(new InputComparison(pair, new Input.Path(pair.pathOf(path)), Phase.RUN)));
    }

    private static PrunedWorkspace emptyArtifact(WorkspaceAtCommit side) {
        Project root = side.workspace().rootProject();
        ObjectNode manifest = Json.filter(root.manifest(), CARRIED::contains);
        Json.setOrRemove(manifest, "nohoist", root.manifest().path("workspaces").path("nohoist"));
        LockedPackage node = LockedPackage.of(
                new Project("", manifest), side.lockfile().nodeOf(root).entry());
        PrunedWorkspace cut = new PrunedWorkspace(side.workspace(), new DependencyGraph(node, Map.of(node, List.of())));
        side.lockfile().write(cut);
        return cut;
    }

    private static List<String> formatOf(WorkspaceAtCommit side) {
        Workspace workspace = side.workspace();
        Entry file = workspace
                .tree()
                .resolve(workspace.pathOf(workspace.manager().family().lockfile()))
                .filter(Entry::isFile)
                .orElse(null);
        if (file == null) {
            return List.of();
        }
        try (InputStream in = workspace.tree().open(file)) {
            return FORMAT_VERSION
                    .matcher(new String(in.readNBytes(HEADER_BYTES), UTF_8))
                    .results()
                    .map(found -> found.group())
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Some fields of the root's manifest. */
    static void compareFields(WorkspacePair pair, ChangeGraph.Node node, Predicate<String> counts) {
        compare(
                Json.filter(pair.before().workspace().rootProject().manifest(), counts),
                Json.filter(pair.after().workspace().rootProject().manifest(), counts),
                pair.pathOf(Workspace.MANIFEST),
                node);
    }

    /** As text, since the order of keys reaches the artifact. */
    private static void compare(JsonNode old, JsonNode now, String place, ChangeGraph.Node node) {
        Stream.concat(old.propertyNames().stream(), now.propertyNames().stream())
                .filter(field ->
                        !old.path(field).toString().equals(now.path(field).toString()))
                .forEach(field -> node.differs("setting: " + field + " in " + place + " changed"));
    }
}
