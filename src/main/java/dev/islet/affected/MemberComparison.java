package dev.islet.affected;

import dev.islet.app.task.PackageBuilds;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.inputs.EdgeSet;
import dev.islet.inputs.Input;
import dev.islet.inputs.Phase;
import dev.islet.pack.Packer;
import dev.islet.script.BuildScripts;
import dev.islet.script.ScriptWalk;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Dependency;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * What differs in a package or subproject itself: its files, its tasks, and its part of the lockfile.
 *
 * @param dir from the workspace root
 */
record MemberComparison(WorkspacePair pair, String dir, Phase phase, ChangeGraph.Node node) {

    void compare() {
        compareFiles();
        Set<String> dependencies = new TreeSet<>();
        for (WorkspaceAtCommit side : pair.both()) {
            if (!side.recipeOf(dir).commands().isEmpty()) {
                node.finds(ChangeGraph.WORK, "");
            }
            side.projectAt(dir).ifPresent(project -> dependencies.addAll(dependenciesOf(project, side)));
        }
        LockfileComparison locked = new LockfileComparison(pair, phase, node);
        dependencies.forEach(name -> locked.follow(dir, name));
        locked.compareEntries(dir);
        if (phase == Phase.BUILD) {
            InputComparison.follow(pair, Optional.of(dir), phase, node, this::addTasks);
        }
    }

    private void addTasks(WorkspaceAtCommit side, EdgeSet edges) {
        PackageBuilds.Recipe recipe = side.recipeOf(dir);
        recipe.lines().forEach((line, project) -> edges.addLine(project.scripts(), line));
        if (recipe.buildsAll()) {
            node.reads(
                    new InputComparison(pair, new Input.AllBelow(pair.root(), false), phase),
                    "a script of the root builds " + (dir.isEmpty() ? "all packages" : folder()));
        }
    }

    private String folder() {
        return pair.pathOf(dir);
    }

    private void compareFiles() {
        String manifest = RepoPaths.child(folder(), Workspace.MANIFEST);
        boolean sameManifest = phase != Phase.BUILD && !pair.differIn(this::shippedManifest);
        CommitDiff diff = pair.diff();
        diff.report(
                diff.touching(folder())
                        .filter(path -> !(sameManifest && path.equals(manifest)))
                        .filter(path -> !dir.isEmpty() || isTheRootsOwn(path)),
                node);
        // With "files", no ignore file above the package has a say.
        boolean listsFiles = pair.after().workspace().read(dir).stream()
                .anyMatch(project -> project.manifest().path("files").isArray());
        for (String above : RepoPaths.upwardsFrom(RepoPaths.parent(folder()))) {
            diff.report(
                    (listsFiles ? Stream.of(".gitattributes") : Stream.of(".gitattributes", ".gitignore", ".npmignore"))
                            .flatMap(name -> diff.touching(RepoPaths.child(above, name))),
                    node);
        }
        if (phase == Phase.BUILD && pair.differIn(side -> side.recipeOf(dir).commands())) {
            node.differs("setting: the tasks that build " + (folder().isEmpty() ? "the root" : folder()) + " changed");
        }
    }

    /** The devDependencies that do ship are compared as edges. */
    private Optional<String> shippedManifest(WorkspaceAtCommit side) {
        return side.workspace()
                .read(dir)
                .map(project -> JsonWriter.compact(
                        Json.filter(project.manifest(), field -> !field.equals(DependencyKind.DEV.field()))));
    }

    private boolean isTheRootsOwn(String path) {
        return !Packer.MANAGER_FILES.contains(RepoPaths.below(folder(), path))
                && pair.both().stream()
                        .anyMatch(side -> side.workspace()
                                        .holding(path)
                                        .filter(owner -> !owner.dir().isEmpty())
                                        .isEmpty()
                                && side.workspace().tree().find(path).isPresent());
    }

    /** Their names, to be followed once for both commits. */
    private Set<String> dependenciesOf(Project project, WorkspaceAtCommit side) {
        // Whether a hook that calls a tool stays in the artifact depends on all the tools that are dropped.
        boolean withDev = phase == Phase.BUILD
                || !ScriptWalk.of(project.scripts(), BuildScripts.PRODUCTION_HOOKS)
                        .programs()
                        .isEmpty();
        LockfileComparison locked = new LockfileComparison(pair, phase, node);
        Set<String> names = new TreeSet<>();
        Set<String> openPeers =
                new TreeSet<>(side.lockfile().openPeers(side.lockfile().nodeOf(project)));
        side.edgesOf(dir).values().stream()
                .flatMap(List::stream)
                .filter(edge -> withDev || edge.kind() != DependencyKind.DEV)
                .forEach(edge -> {
                    names.add(edge.name());
                    openPeers.addAll(side.lockfile().openPeers(edge.to()));
                });
        for (Dependency dependency : Dependency.declaredIn(project.manifest())) {
            if (withDev || dependency.kind() != DependencyKind.DEV) {
                names.add(dependency.name());
                locked.compareCatalogs(dependency);
            }
        }
        // Where the manager installs no peers, a devDependency or the root's own dependency meets them.
        for (String peer : openPeers) {
            names.add(peer);
            if (!side.edgesOf(dir).containsKey(peer)) {
                locked.followAtRoot(peer);
            }
        }
        locked.compareRules(project.name());
        return names;
    }
}
