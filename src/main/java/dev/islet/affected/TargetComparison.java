package dev.islet.affected;

import dev.islet.app.start.StartScript;
import dev.islet.app.start.TargetDockerfile;
import dev.islet.document.Json;
import dev.islet.inputs.Edge;
import dev.islet.inputs.EdgeSet;
import dev.islet.inputs.Input;
import dev.islet.inputs.Phase;
import dev.islet.isolate.BuildMode;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.javascript.FileKind;
import dev.islet.manager.PackageManagers;
import dev.islet.pack.Packer;
import dev.islet.pack.PathList;
import dev.islet.platform.NodePins;
import dev.islet.script.ScriptWalk;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One target with its options.
 *
 * @param dir from the workspace root
 * @param builds whether to take in all that a build may read
 */
record TargetComparison(WorkspacePair pair, String dir, Options options, boolean builds)
        implements ChangeGraph.Comparison {
    /** With these alone, a job that builds nothing reads no file about Node or a platform. */
    private static final Set<String> PLAIN_OPTIONS =
            Set.of("layout", "format", "build", "forceNpm", "strict", "verify", "refresh", "logLevel", "extraFiles");

    private static final List<String> TOOLCHAIN_FILES =
            Stream.concat(NodePins.FILES.stream(), Stream.of("firebase.json")).toList();
    private static final Pattern STARTS = Pattern.compile("(pre|post)?(start|prod|serve)(:.*)?");
    private static final List<String> RUN_TYPESCRIPT = List.of("tsx", "@types/bun", "bun-types");

    @Override
    public void examine(ChangeGraph.Node node) {
        Phase phase = builds ? Phase.BUILD : Phase.RUN;
        node.reads(new InputComparison(pair, new Input.Member(dir), phase));
        node.reads(new InstallSettings(pair));
        if (options.flag(Option.EXCLUDE_LOCKFILE)) {
            node.reads(new AllRules(pair));
        }
        if (builds) {
            node.reads(new RootComparisons.ForBuilds(pair, !options.layout().holdsAProgram()));
        }
        if (options.text(Option.BUILD_COMMAND).isPresent() && options.build() != BuildMode.NEVER) {
            node.finds(ChangeGraph.WORK, "");
            node.reads(
                    new InputComparison(pair, new Input.AllBelow(pair.root(), false), Phase.BUILD),
                    "buildCommand may read anything");
        }
        options.list(Option.EXTRA_FILES).ifPresent(globs -> node.reads(new ExtraFiles(pair, globs)));
        boolean takesNode = options.isInstalled()
                || !PLAIN_OPTIONS.containsAll(options.toJson().propertyNames());
        if ((takesNode || builds) && pair.differIn(side -> NodePins.ofDockerfile(side.workspace(), dir))) {
            pair.diff().report(pair.pathOf("Dockerfile"), node);
        }
        Set<String> dockerfiles = new TreeSet<>();
        boolean declaresOtherwise = pair.differIn(side -> side.workspace()
                .at(dir)
                .flatMap(target -> TargetDockerfile.of(side.workspace(), target))
                .map(found -> {
                    dockerfiles.add(found.file().path());
                    return List.of(
                            found.command(),
                            found.file().exposesPort(),
                            found.buildLine(UnaryOperator.identity()),
                            found.file().nodeVersion());
                }));
        dockerfiles.stream()
                .filter(any -> declaresOtherwise)
                .forEach(path -> pair.diff().report(path, node));
        if (takesNode) {
            RepoPaths.upwardsFrom(pair.pathOf(dir)).stream()
                    .flatMap(above -> TOOLCHAIN_FILES.stream().map(name -> RepoPaths.child(above, name)))
                    .forEach(path -> pair.diff().report(path, node));
            InstallSettings.compareFields(pair, node, "volta"::equals);
        }
        InputComparison.follow(pair, Optional.of(dir), phase, node, (side, edges) -> {
            side.workspace()
                    .at(dir)
                    .ifPresentOrElse(project -> addStart(project, edges, node), () -> addSubproject(side, edges, node));
            options.list(Option.ROOT_TOOLS)
                    .orElse(List.of())
                    .forEach(name -> edges.addModule(name, Edge.Kind.DECLARED));
            options.text(Option.TSCONFIG_PATH)
                    .ifPresent(path -> edges.addPath(
                            RepoPaths.resolve(pair.pathOf(dir), path), Edge.Kind.DECLARED, Option.TSCONFIG_PATH.key()));
        });
    }

    /** What starts it ships too, wherever the monorepo has that. */
    private void addStart(Project project, EdgeSet edges, ChangeGraph.Node node) {
        Map<String, String> scripts = project.scripts();
        // Unless Node runs a built file, the script "dev" may stand in.
        boolean startsWithNode = StartScript.of(scripts)
                .filter(start -> start.program().equals("node"))
                .flatMap(StartScript::file)
                .filter(FileKind.JAVASCRIPT::matches)
                .isPresent();
        List<String> names = scripts.keySet().stream()
                .filter(name -> STARTS.matcher(name).matches() || (name.equals("dev") && !startsWithNode))
                .toList();
        List<ScriptWalk> walks = Stream.concat(
                        Stream.of(ScriptWalk.of(scripts, names)),
                        options.text(Option.START_COMMAND).map(line -> ScriptWalk.ofLine(scripts, line)).stream())
                .toList();
        walks.forEach(edges::addWalk);
        if (Stream.concat(walks.stream().flatMap(walk -> walk.fragments().stream()), project.entryPoints().stream())
                .anyMatch(FileKind.TYPESCRIPT::matches)) {
            edges.addWords(RUN_TYPESCRIPT);
        }
        if (options.flag(Option.INCLUDE_DEV_DEPENDENCIES)) {
            String manifest = pair.pathOf(RepoPaths.child(dir, Workspace.MANIFEST));
            pair.diff().report(manifest, node);
            edges.addWords(project.declared(DependencyKind.DEV).keySet());
        }
    }

    /** It takes the root's manifest, licence and more, as far as its sources name them. */
    private void addSubproject(WorkspaceAtCommit side, EdgeSet edges, ChangeGraph.Node node) {
        node.reads(new ForSubprojects(pair));
        // Nest reads the paths of its assets from the project's sources.
        side.workspace().documents().config(pair.pathOf("nest-cli.json")).stream()
                .flatMap(config -> config.path("projects").valueStream())
                .filter(project ->
                        RepoPaths.normalize(Json.text(project.path("root"))).equals(dir))
                .forEach(project -> Json.leaves(project.path("compilerOptions").path("assets"))
                        .forEach(path -> edges.addPath(
                                RepoPaths.resolve(pair.pathOf(Json.text(project.path("sourceRoot"))), path),
                                Edge.Kind.INCLUDED,
                                "nest-cli.json")));
        options.text(Option.START_COMMAND).ifPresent(line -> edges.addLine(Map.of(), line));
        edges.addWords(List.of("firebase-admin", "@google-cloud/functions-framework"));
        if (options.flag(Option.INCLUDE_DEV_DEPENDENCIES)) {
            node.reads(new RootComparisons.ForBuilds(pair, true));
        }
    }

    /** Without a graph to tell which are in use, every override, catalog and patch ships. */
    private record AllRules(WorkspacePair pair) implements ChangeGraph.Comparison {
        @Override
        public void examine(ChangeGraph.Node node) {
            Set<String> settings =
                    PackageManagers.settingsFiles().stream().map(pair::pathOf).collect(Collectors.toSet());
            CommitDiff diff = pair.diff();
            diff.report(
                    diff.paths().stream().filter(path -> settings.contains(path) || WorkspacePair.isPatch(path)), node);
            InstallSettings.compareFields(
                    pair, node, field -> DependencyRules.isPerPackage(field) || field.equals("pnpm"));
        }
    }

    private record ForSubprojects(WorkspacePair pair) implements ChangeGraph.Comparison {
        @Override
        public void examine(ChangeGraph.Node node) {
            Stream<String> licences = pair.diff()
                    .touching(pair.root())
                    .filter(path -> RepoPaths.contains(pair.root(), path)
                            && RepoPaths.below(pair.root(), path).matches("(?i)licen[cs]e.*"));
            pair.diff().report(licences, node);
            InstallSettings.compareFields(pair, node, RootComparisons::isPlainField);
        }
    }

    private record ExtraFiles(WorkspacePair pair, List<String> globs) implements ChangeGraph.Comparison {
        @Override
        public void examine(ChangeGraph.Node node) {
            List<String> exclusions =
                    globs.stream().filter(glob -> glob.startsWith("!")).toList();
            // An exclusion holds wherever it stands in the list.
            PathList list = new PathList(
                    Stream.concat(globs.stream(), exclusions.stream()).toList());
            for (WorkspaceAtCommit side : pair.both()) {
                Packer packer = new Packer(side.workspace().documents(), pair.root(), Set.of());
                for (Entry entry : packer.matching(list)) {
                    pair.diff().report(entry.path(), node);
                    if (entry.kind() == Entry.Kind.SYMLINK) {
                        node.reads(new InputComparison(pair, new Input.Path(entry.path()), Phase.RUN));
                    }
                }
            }
        }
    }
}
