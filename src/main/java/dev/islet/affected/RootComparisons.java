package dev.islet.affected;

import dev.islet.app.task.RootToolSearch;
import dev.islet.document.Json;
import dev.islet.inputs.CheckTools;
import dev.islet.inputs.Edge;
import dev.islet.inputs.EdgeSet;
import dev.islet.inputs.Input;
import dev.islet.inputs.Members;
import dev.islet.inputs.Phase;
import dev.islet.javascript.FileKind;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManagers;
import dev.islet.pack.Packer;
import dev.islet.script.BuildScripts;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Dependency;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Workspace;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What many targets read of the workspace's root. */
final class RootComparisons {
    private static final Pattern RUSH_LOCKFILE =
            Pattern.compile("(.*/)?common/config/.*/(pnpm-lock\\.yaml|repo-state\\.json)");

    private RootComparisons() {}

    /** Whether a field of the root's manifest is compared whole, and not name by name. */
    static boolean isPlainField(String field) {
        return !DependencyRules.isPerPackage(field) && !field.matches("pnpm|(dev|optional)?[dD]ependencies");
    }

    /** The files outside all packages. A build may read any of them by a path that no search finds. */
    private record LooseFiles(WorkspacePair pair, boolean ships) implements ChangeGraph.Comparison {
        @Override
        public void examine(ChangeGraph.Node node) {
            node.inDoubt("a build may read what lies outside the packages");
            pair.diff().report(pair.diff().paths().stream().filter(this::counts), node);
        }

        private boolean counts(String path) {
            String top = RepoPaths.upwardsFrom(path).stream()
                    .filter(above -> pair.holdsPackages(RepoPaths.parent(above)))
                    .findFirst()
                    .orElseThrow();
            String name = RepoPaths.name(top);
            boolean atRoot = RepoPaths.parent(top).equals(pair.root());
            // A folder among the packages is one more project, in some other language.
            boolean amongPackages = !top.equals(path) && !RepoPaths.contains(RepoPaths.parent(top), pair.root());
            return !pair.isInSomePackage(path)
                    && !amongPackages
                    && !WorkspacePair.isPatch(path)
                    && !RUSH_LOCKFILE.matcher(path).matches()
                    && !FileKind.DOCUMENT.matches(name)
                    && (ships || !FileKind.DEVELOPMENT_SETTINGS.matches(name))
                    && !(atRoot && (Packer.MANAGER_FILES.contains(name) || name.equals(Workspace.MANIFEST)))
                    && !(atRoot && !ships && name.equals("tsconfig.json") && differsOnlyInReferences(path));
        }

        /** A build sees none but those of its own packages. */
        private boolean differsOnlyInReferences(String path) {
            return !pair.differIn(side -> side.workspace()
                    .documents()
                    .config(path)
                    .map(config -> Json.filter(config, field -> !field.equals("references"))));
        }
    }

    /**
     * What every build gets from the root: files, scripts, install hooks and tools.
     *
     * @param ships whether the root is in the artifact too, with all of its tools and their configs
     */
    record ForBuilds(WorkspacePair pair, boolean ships) implements ChangeGraph.Comparison {
        @Override
        public void examine(ChangeGraph.Node node) {
            node.reads(new LooseFiles(pair, ships));
            node.reads(new Tools(pair, ships));
            InstallSettings.compareFields(
                    pair,
                    node,
                    field -> isPlainField(field)
                            && (ships || !FileKind.DEVELOPMENT_SETTINGS.matches(field.replace("Config", ""))));
            if (ships) {
                InstallSettings.compareFields(pair, node, field -> field.endsWith("ependencies"));
            }
            Stream.of(Input.Root.values()).forEach(input -> node.reads(new InputComparison(pair, input, Phase.BUILD)));
            InputComparison.follow(pair, Optional.empty(), Phase.BUILD, node, this::addNamed);
        }

        private void addNamed(WorkspaceAtCommit side, EdgeSet edges) {
            Workspace workspace = side.workspace();
            Members members = side.graph().members();
            side.rootHooks().lines().forEach((line, root) -> edges.addLine(root.scripts(), line));
            workspace.tree().list(pair.root()).stream()
                    .filter(entry -> entry.kind() == Entry.Kind.SYMLINK && !FileKind.isIgnoredByBuilds(entry.name()))
                    .forEach(entry -> edges.addPath(entry.path(), Edge.Kind.MENTIONED, ""));
            if (ships) {
                BuildScripts.reachableWords(workspace.rootProject().scripts()).stream()
                        .map(pair::pathOf)
                        .filter(path -> members.isLoose(path)
                                && workspace.tree().find(path).isPresent())
                        .map(path -> members.liesAbove(RepoPaths.parent(path)) ? path : RepoPaths.parent(path))
                        .forEach(path -> edges.addPath(path, Edge.Kind.MENTIONED, "a script of the root"));
            }
        }
    }

    /** The root's dependencies that count although no file of the target names them. */
    private record Tools(WorkspacePair pair, boolean ships) implements ChangeGraph.Comparison {
        @Override
        public void examine(ChangeGraph.Node node) {
            node.inDoubt("a build may use the root's dependencies");
            LockfileComparison locked = new LockfileComparison(pair, Phase.BUILD, node);
            for (WorkspaceAtCommit side : pair.both()) {
                Workspace workspace = side.workspace();
                // There the root lists the libraries of every app, and each app's imports and their peers say which are
                // its own.
                boolean holdsAllLibraries = !workspace.subprojects().isEmpty()
                        && !PackageManagers.of(workspace).facts().has(ManagerFacts.Trait.LOCKS_VERSIONS_ONLY);
                for (Dependency dependency :
                        Dependency.declaredIn(workspace.rootProject().manifest())) {
                    String name = dependency.name();
                    boolean mayBuild = dependency.kind() == DependencyKind.DEV
                            ? !CheckTools.onlyChecks(name)
                            : !holdsAllLibraries || RootToolSearch.isAmbient(name);
                    if (ships || mayBuild) {
                        locked.follow("", name);
                    }
                }
            }
        }
    }
}
