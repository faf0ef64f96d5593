package dev.islet.affected;

import dev.islet.app.task.PackageBuilds;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.pack.Packer;
import dev.islet.script.ProgramCall;
import dev.islet.script.ScriptWalk;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Dependency;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * A package or subproject: its files, its dependencies, and what those files name.
 *
 * @param dir from the workspace root
 */
record PackageInput(WorkspacePair pair, String dir, Reach reach) implements InputGraph.Input {
    private static final List<String> HOOKS = List.of("preinstall", "install", "postinstall");

    @Override
    public void examine(InputGraph.Node node) {
        compareFiles(node);
        Set<String> dependencies = new TreeSet<>();
        for (WorkspaceAtCommit side : pair.both()) {
            Optional<Project> project = side.projectAt(dir);
            MentionedInputs inputs = new MentionedInputs(pair, side, Optional.of(dir), reach, node);
            PackageBuilds.Recipe recipe = side.recipeOf(dir);
            if (!recipe.commands().isEmpty() || !recipe.after().isEmpty()) {
                node.finds(InputGraph.WORK, "");
            }
            if (reach == Reach.BUILT) {
                addBuild(recipe, inputs, node);
            }
            project.ifPresent(own -> addManifest(own, inputs, dependencies));
            inputs.addMentions(folder(), mentions(side, folder()));
        }
        LockedInputs locked = new LockedInputs(pair, reach, node);
        dependencies.forEach(name -> locked.follow(dir, name));
        locked.compareEntries(dir);
    }

    private String folder() {
        return pair.pathOf(dir);
    }

    private void compareFiles(InputGraph.Node node) {
        String manifest = RepoPaths.child(folder(), Workspace.MANIFEST);
        boolean sameManifest =
                reach != Reach.BUILT && shippedManifest(pair.before()).equals(shippedManifest(pair.after()));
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
        if (reach == Reach.BUILT
                && !pair.before()
                        .recipeOf(dir)
                        .commands()
                        .equals(pair.after().recipeOf(dir).commands())) {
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

    private Collection<Mention> mentions(WorkspaceAtCommit side, String folder) {
        Workspace workspace = side.workspace();
        if (!dir.isEmpty()) {
            return workspace.tree().find(folder).stream()
                    .flatMap(entry -> MentionSearch.of(workspace.documents(), entry).stream())
                    .toList();
        }
        return MentionSearch.around(
                workspace.documents(),
                folder,
                path -> workspace.at(RepoPaths.below(folder, path)).isPresent());
    }

    private void addBuild(PackageBuilds.Recipe recipe, MentionedInputs inputs, InputGraph.Node node) {
        inputs.addCommands(recipe.words(), recipe.programs());
        recipe.after().forEach(other -> node.reads(new PackageInput(pair, other, reach)));
        if (recipe.buildsAll()) {
            node.reads(
                    new RootInputs.Everything(pair, pair.root()),
                    "a script of the root builds " + (dir.isEmpty() ? "all packages" : folder()));
        }
    }

    private void addManifest(Project project, MentionedInputs inputs, Set<String> dependencies) {
        InputGraph.Node node = inputs.node();
        WorkspaceAtCommit side = inputs.side();
        ScriptWalk hooks = ScriptWalk.of(project.scripts(), HOOKS);
        List<String> programs = programsOf(hooks);
        inputs.addCommands(hooks.fragments(), programs);
        // Whether such a hook stays in the artifact depends on all the tools that are dropped.
        dependencies.addAll(dependenciesOf(project, side, reach == Reach.BUILT || !programs.isEmpty(), node));
        List<String> named = new ArrayList<>(project.entryPoints());
        // Tools have settings here too, such as the place of Prisma's schema.
        named.addAll(leavesOf(Json.filter(
                project.manifest(),
                field -> field.equals("imports")
                        || (reach == Reach.BUILT && !field.matches("scripts|.*[dD]ependencies")))));
        for (String path : named) {
            if (path.contains("../")) {
                inputs.addImport(RepoPaths.resolve(folder(), path), RepoPaths.child(folder(), Workspace.MANIFEST));
            }
        }
        leavesOf(project.manifest().path("imports")).stream()
                .filter(target -> !target.startsWith("."))
                .forEach(inputs::addModule);
        if (reach == Reach.SHIPPED
                && Stream.concat(named.stream(), hooks.fragments().stream()).anyMatch(MentionSearch::looksAside)) {
            node.reads(new PackageInput(pair, dir, Reach.LOADED));
        }
    }

    static List<String> programsOf(ScriptWalk walk) {
        return walk.calls().stream()
                .filter(call -> !call.needsNoPackage())
                .map(ProgramCall::program)
                .toList();
    }

    static List<String> leavesOf(JsonNode node) {
        return node.isString()
                ? List.of(node.stringValue())
                : node.valueStream().flatMap(child -> leavesOf(child).stream()).toList();
    }

    /** Their names, to be followed once for both commits. */
    private Set<String> dependenciesOf(Project project, WorkspaceAtCommit side, boolean withDev, InputGraph.Node node) {
        LockedInputs locked = new LockedInputs(pair, reach, node);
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
