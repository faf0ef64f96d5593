package dev.islet.affected;

import dev.islet.document.Json;
import dev.islet.isolate.BuildMode;
import dev.islet.isolate.Layout;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.javascript.ScannedModule;
import dev.islet.manager.PackageManagers;
import dev.islet.pack.Packer;
import dev.islet.pack.PathList;
import dev.islet.script.ScriptWalk;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One target with its options.
 *
 * @param dir from the workspace root
 * @param builds whether to take in all that a build may read
 */
record TargetInput(WorkspacePair pair, String dir, Options options, boolean builds) implements InputGraph.Input {
    /** With these alone, a job that builds nothing reads no file about Node or a platform. */
    private static final Set<String> PLAIN_OPTIONS =
            Set.of("layout", "format", "build", "forceNpm", "strict", "verify", "refresh", "logLevel", "extraFiles");

    private static final List<String> TOOLCHAIN_FILES =
            List.of(".nvmrc", ".node-version", ".tool-versions", "firebase.json");
    private static final Pattern STARTS = Pattern.compile("(pre|post)?(start|prod|serve)(:.*)?");
    private static final List<String> RUN_TYPESCRIPT = List.of("tsx", "@types/bun", "bun-types");

    @Override
    public void examine(InputGraph.Node node) {
        Reach reach = builds ? Reach.BUILT : Reach.SHIPPED;
        node.reads(new PackageInput(pair, dir, reach));
        node.reads(new InstallSettings(pair));
        if (options.flag(Option.EXCLUDE_LOCKFILE)) {
            node.reads(new AllRules(pair));
        }
        if (builds) {
            node.reads(new RootInputs.ForBuilds(pair, options.layout() != Layout.ISOLATE));
        }
        if (options.text(Option.BUILD_COMMAND).isPresent() && options.build() != BuildMode.NEVER) {
            node.finds(InputGraph.WORK, "");
            node.reads(new RootInputs.Everything(pair, pair.root()), "buildCommand may read anything");
        }
        options.list(Option.EXTRA_FILES).ifPresent(globs -> node.reads(new ExtraFiles(pair, globs)));
        if (options.isInstalled() || !PLAIN_OPTIONS.containsAll(options.toJson().propertyNames())) {
            RepoPaths.upwardsFrom(pair.pathOf(dir)).stream()
                    .flatMap(above -> TOOLCHAIN_FILES.stream().map(name -> RepoPaths.child(above, name)))
                    .forEach(path -> pair.diff().report(pair.diff().touching(path), node));
            InstallSettings.compareFields(pair, node, "volta"::equals);
        }
        for (WorkspaceAtCommit side : pair.both()) {
            MentionedInputs inputs = new MentionedInputs(pair, side, Optional.of(dir), reach, node);
            side.workspace().at(dir).ifPresentOrElse(project -> addStart(project, inputs), () -> addSubproject(inputs));
            options.list(Option.ROOT_TOOLS).orElse(List.of()).forEach(inputs::addModule);
            options.text(Option.TSCONFIG_PATH)
                    .ifPresent(path ->
                            inputs.addPath(RepoPaths.resolve(pair.pathOf(dir), path), Option.TSCONFIG_PATH.key()));
        }
    }

    /** What starts it ships too, wherever the monorepo has that. */
    private void addStart(Project project, MentionedInputs inputs) {
        Map<String, String> scripts = project.scripts();
        List<String> names = scripts.keySet().stream()
                .filter(name -> STARTS.matcher(name).matches() || (name.equals("dev") && !startsWithNode(scripts)))
                .toList();
        List<String> words = addWalks(
                inputs,
                Stream.concat(
                        Stream.of(ScriptWalk.of(scripts, names)),
                        options.text(Option.START_COMMAND).map(line -> ScriptWalk.ofLine(scripts, line)).stream()));
        if (words.stream().anyMatch(MentionSearch::looksAside)) {
            inputs.node().reads(new PackageInput(pair, dir, inputs.reach().orLoaded()));
        }
        if (Stream.concat(words.stream(), project.entryPoints().stream()).anyMatch(ScannedModule::isTypeScript)) {
            inputs.addCommands(RUN_TYPESCRIPT, List.of());
        }
        if (options.flag(Option.INCLUDE_DEV_DEPENDENCIES)) {
            String manifest = pair.pathOf(RepoPaths.child(dir, Workspace.MANIFEST));
            pair.diff().report(pair.diff().touching(manifest), inputs.node());
            inputs.addCommands(project.declared(DependencyKind.DEV).keySet(), List.of());
        }
    }

    /** Otherwise the script {@code dev} may stand in. */
    private static boolean startsWithNode(Map<String, String> scripts) {
        return scripts.getOrDefault("start", "").matches("node [\\w./-]+\\.[cm]?js");
    }

    private static List<String> addWalks(MentionedInputs inputs, Stream<ScriptWalk> walks) {
        List<String> words = new ArrayList<>();
        walks.forEach(walk -> {
            inputs.addCommands(walk.fragments(), PackageInput.programsOf(walk));
            words.addAll(walk.fragments());
        });
        return words;
    }

    /** It takes the root's manifest, licence and more, as far as its sources name them. */
    private void addSubproject(MentionedInputs inputs) {
        inputs.node().reads(new ForSubprojects(pair));
        // Nest reads the paths of its assets from the project's sources.
        inputs.side().workspace().documents().config(pair.pathOf("nest-cli.json")).stream()
                .flatMap(config -> config.path("projects").valueStream())
                .filter(project ->
                        RepoPaths.normalize(Json.text(project.path("root"))).equals(dir))
                .forEach(project -> PackageInput.leavesOf(
                                project.path("compilerOptions").path("assets"))
                        .forEach(path -> inputs.addPath(
                                RepoPaths.resolve(pair.pathOf(Json.text(project.path("sourceRoot"))), path),
                                "nest-cli.json")));
        addWalks(inputs, options.text(Option.START_COMMAND).map(line -> ScriptWalk.ofLine(Map.of(), line)).stream());
        inputs.addCommands(List.of("firebase-admin", "@google-cloud/functions-framework"), List.of());
        if (options.flag(Option.INCLUDE_DEV_DEPENDENCIES)) {
            inputs.node().reads(new RootInputs.ForBuilds(pair, true));
        }
    }

    /** Without a graph to tell which are in use, every override, catalog and patch ships. */
    private record AllRules(WorkspacePair pair) implements InputGraph.Input {
        @Override
        public void examine(InputGraph.Node node) {
            Set<String> settings =
                    PackageManagers.settingsFiles().stream().map(pair::pathOf).collect(Collectors.toSet());
            pair.diff()
                    .report(
                            pair.diff().paths().stream()
                                    .filter(path -> settings.contains(path) || WorkspacePair.isPatch(path)),
                            node);
            InstallSettings.compareFields(
                    pair, node, field -> DependencyRules.isPerPackage(field) || field.equals("pnpm"));
        }
    }

    private record ForSubprojects(WorkspacePair pair) implements InputGraph.Input {
        @Override
        public void examine(InputGraph.Node node) {
            pair.diff()
                    .report(
                            pair.diff()
                                    .touching(pair.root())
                                    .filter(path -> RepoPaths.contains(pair.root(), path)
                                            && RepoPaths.below(pair.root(), path)
                                                    .matches("(?i)licen[cs]e.*")),
                            node);
            InstallSettings.compareFields(pair, node, RootInputs::isPlainField);
        }
    }

    private record ExtraFiles(WorkspacePair pair, List<String> globs) implements InputGraph.Input {
        @Override
        public void examine(InputGraph.Node node) {
            List<String> exclusions =
                    globs.stream().filter(glob -> glob.startsWith("!")).toList();
            // An exclusion holds wherever it stands in the list.
            PathList list = new PathList(
                    Stream.concat(globs.stream(), exclusions.stream()).toList());
            for (WorkspaceAtCommit side : pair.both()) {
                Packer packer = new Packer(side.workspace().documents(), pair.root(), Set.of());
                for (Entry entry : packer.matching(list)) {
                    pair.diff().report(pair.diff().touching(entry.path()), node);
                    if (entry.kind() == Entry.Kind.SYMLINK) {
                        node.reads(new PathInput(pair, entry.path(), Reach.SHIPPED));
                    }
                }
            }
        }
    }
}
