package dev.islet.app.start;

import dev.islet.app.AppStart.Kind;
import dev.islet.app.framework.BuiltApp;
import dev.islet.app.framework.Framework;
import dev.islet.app.framework.FrameworkOutput;
import dev.islet.javascript.FileKind;
import dev.islet.javascript.ModuleLoader;
import dev.islet.javascript.ModuleReference.Certainty;
import dev.islet.javascript.ModuleResolver;
import dev.islet.javascript.ModuleWalk;
import dev.islet.script.ShellScript;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses what starts an application: its own {@code start} if that works, else the nearest thing that does. */
public final class LaunchChoice {
    private static final List<String> PRODUCTION_SCRIPTS =
            List.of("start:prod", "start:production", "prod", "serve:prod");
    private static final List<String> DEVELOPMENT_SCRIPTS = List.of("dev", "start:dev");

    private final BuiltApp app;
    private final Map<String, String> scripts;
    private final Optional<FrameworkOutput> framework;

    private LaunchChoice(BuiltApp app) {
        this.app = app;
        this.scripts = app.target().scripts();
        this.framework = Framework.outputOf(app);
    }

    /**
     * @param asked the user's own command
     * @param forFunctions whether the platform loads a handler, and starts no script
     */
    public static Launch of(BuiltApp app, Optional<String> asked, boolean forFunctions) {
        LaunchChoice choice = new LaunchChoice(app);
        if (asked.isPresent()) {
            return choice.server(asked.get(), true);
        }
        boolean firebase = app.base().equals(app.folder())
                && app.target().declared(DependencyKind.PROD).containsKey("firebase-functions");
        return forFunctions || (firebase && !choice.startWorks())
                ? choice.function()
                : choice.withOptionalEnvFiles(choice.choose());
    }

    private Launch withOptionalEnvFiles(Launch launch) {
        return launch.command()
                .filter(any -> launch.kind() == Kind.SERVER)
                .flatMap(command -> EnvFileFlags.optional(line(command)))
                .map(command -> launch.replacesStart() ? server(command, true) : afterPrestart(server(command, true)))
                .orElse(launch);
    }

    private Launch choose() {
        DeclaredStart declared =
                new DeclaredStart(app.workspace(), app.documents().tree(), app.target());
        Optional<String> ofProcfile = declared.ofProcfile().filter(this::isUsable);
        if (ofProcfile.isPresent()) {
            return server(ofProcfile.get(), true);
        }
        if (startWorks()) {
            return server(script("start"), false);
        }
        // A server stays a server, although its package builds a page too.
        Optional<String> site = framework
                .filter(output -> output.command().isEmpty() && !servesFromSources())
                .map(FrameworkOutput::folder);
        return declared.ofDockerfile()
                .filter(this::isUsable)
                .or(() -> alternatives().findFirst())
                .map(command -> server(command, true))
                .or(() -> site.map(this::site))
                .or(this::withMovedEntry)
                .or(this::fromFiles)
                .map(this::afterPrestart)
                .orElseGet(this::unstarted);
    }

    /** A declared command that only calls {@code start} adds nothing, and can't take its place. */
    private boolean isUsable(String declared) {
        StartLine line = line(declared);
        return app.base().equals(app.folder())
                && line.works()
                && line.needsOnlyItsPackage()
                && !line.walk().scripts().contains("start")
                && framework.filter(output -> output.replaces(declared)).isEmpty();
    }

    private boolean servesFromSources() {
        StartLine start = line(DirectLine.withoutWatching(script("start")));
        return start.runsAsItIs()
                && start.walk().calls().stream().anyMatch(call -> call.entry().isPresent());
    }

    /** What ran before the old {@code start}, such as a migration, runs before the new one, unless it builds. */
    private Launch afterPrestart(Launch launch) {
        String command = launch.command().orElse("");
        List<String> steps = ShellScript.parse(script("prestart")).steps().stream()
                .filter(step -> !builds(step) && !command.contains(step))
                .toList();
        return launch.replacesStart() && !steps.isEmpty()
                ? server(String.join(" && ", steps) + " && " + command, true)
                : launch;
    }

    /** A {@code start} that lacks only its file stays, unless the build has put a file of that name elsewhere. */
    private Optional<Launch> withMovedEntry() {
        StartLine start = line(script("start"));
        return start.missingEntry()
                .filter(any -> start.needsNoTool())
                .map(missing -> EvidentEntry.of(app)
                        .filter(built -> stemOf(built).equals(stemOf(missing)))
                        .map(built -> server(preloading(runner(built)) + app.word(built), true))
                        .orElseGet(() -> server(start.line(), false)));
    }

    private static String stemOf(String path) {
        return RepoPaths.name(path).replaceFirst("\\.[cm]?js$", "");
    }

    private String script(String name) {
        return scripts.getOrDefault(name, "").strip();
    }

    private StartLine line(String text) {
        return StartLine.of(app, text);
    }

    private boolean startWorks() {
        return line(script("start")).works()
                && framework.filter(output -> output.replaces(script("start"))).isEmpty()
                && (script("prestart").isEmpty() || line(script("prestart")).runsAsItIs());
    }

    private Stream<String> alternatives() {
        Stream<String> own = Stream.concat(PRODUCTION_SCRIPTS.stream(), Stream.of("start"))
                .filter(name -> !script(name).isEmpty()
                        && framework
                                .filter(output -> output.replaces(script(name)))
                                .isEmpty())
                .map(this::withoutBuilding)
                .map(DirectLine::withoutWatching)
                .filter(text -> line(text).works());
        return Stream.concat(own, framework.flatMap(FrameworkOutput::command).stream());
    }

    /** A script and its pre hook as one line, less the leading commands that only build. */
    private String withoutBuilding(String name) {
        List<String> parts = Stream.of(script("pre" + name), script(name))
                .flatMap(text -> ShellScript.parse(text).steps().stream())
                .toList();
        return IntStream.range(0, parts.size())
                .filter(i -> i == parts.size() - 1 || !builds(parts.get(i)))
                .mapToObj(parts::get)
                .collect(Collectors.joining(" && "));
    }

    private boolean builds(String part) {
        return line(part).walk().scripts().contains("build") || !line(part).runsAsItIs();
    }

    private Optional<Launch> fromFiles() {
        boolean meantToRun = !script("start").isEmpty();
        Optional<String> main = main();
        if (!meantToRun && !Project.commands(app.target().manifest()).isEmpty()) {
            String file = Project.commands(app.target().manifest())
                    .values()
                    .iterator()
                    .next();
            String command = runner(file) + app.word(RepoPaths.resolve(app.base(), file));
            if (TargetDockerfile.of(app.workspace(), app.target())
                    .filter(found -> found.file().exposesPort())
                    .isPresent()) {
                return Optional.of(server(command, true));
            }
            return Optional.of(new Launch(
                    Kind.COMMAND, Optional.of(command), false, main, Optional.empty(), framework, Optional.empty()));
        }
        Optional<String> entry = main.filter(file -> !meantToRun || !FileKind.TYPESCRIPT.matches(file))
                .or(() -> meantToRun || !namesEntries() ? EvidentEntry.of(app) : Optional.empty());
        Optional<String> built = entry.map(file -> preloading(runner(file)) + app.word(file));
        Optional<String> sources = sourceRunner();
        boolean isLibrary = !meantToRun
                && (namesEntries() || main.isPresent())
                && Stream.of(built, sources).flatMap(Optional::stream).noneMatch(this::listens);
        if (isLibrary) {
            return Optional.empty();
        }
        return built.filter(command -> sources.isEmpty() || line(command).loadsWhole())
                .or(() -> sources)
                .map(command -> server(command, !command.equals(script("start"))))
                .or(() -> app.outputWith("build", "index.html").map(this::site));
    }

    private boolean namesEntries() {
        return Stream.of("main", "module", "exports", "types")
                .anyMatch(app.target().manifest()::has);
    }

    private Optional<String> main() {
        ModuleResolver resolver = new ModuleResolver(app.documents(), app.workspace(), ModuleLoader.NODE);
        return Stream.concat(
                        app.target().entryPoints().stream(),
                        namesEntries() ? Stream.of() : Stream.of("server.js", "index.js", "index.mjs", "index.cjs"))
                .filter(path -> app.base().equals(app.folder()))
                .flatMap(path -> resolver.entry(RepoPaths.resolve(app.base(), path)).stream())
                .map(Entry::path)
                .filter(FileKind.SOURCE::matches)
                .findFirst();
    }

    private String runner(String file) {
        boolean bun = Stream.of("start", "dev", "build")
                .flatMap(name -> line(script(name)).walk().calls().stream())
                .anyMatch(call -> call.program().equals("bun"));
        if (!bun && FileKind.TYPESCRIPT.matches(file) && app.mayUse("tsx")) {
            return "tsx ";
        }
        return bun || (FileKind.TYPESCRIPT.matches(file) && app.mayUse("@types/bun", "bun-types")) ? "bun " : "node ";
    }

    /** What {@code start} preloads, such as dotenv or a tracer, its replacement needs too. */
    private String preloading(String runner) {
        return line(script("start")).walk().calls().stream()
                .flatMap(call -> call.preloads().stream())
                .filter(module ->
                        !module.matches("\\..*|.*(tsx|ts-node|swc|babel|esbuild|loader|jiti|tsconfig-paths).*"))
                .distinct()
                .map(module -> "--require " + ShellScript.quote(module) + " ")
                .reduce(runner, String::concat);
    }

    /** {@code start} with a runner that is a devDependency, or else what {@code dev} runs, without its watching. */
    private Optional<String> sourceRunner() {
        String start = DirectLine.withoutWatching(script("start"));
        if (!start.isEmpty() && line(start).runsAsItIs()) {
            return Optional.of(start);
        }
        return DEVELOPMENT_SCRIPTS.stream()
                .flatMap(name -> line(script(name)).walk().calls().stream())
                .filter(call -> Set.of("node", "bun", "tsx").contains(call.program()))
                .flatMap(call -> call.entry().map(file -> call.program() + " " + ShellScript.quote(file)).stream())
                .filter(command -> line(command).runsAsItIs() && line(command).loadsWhole())
                .findFirst();
    }

    private boolean listens(String command) {
        ModuleWalk walk = new ModuleWalk(app.documents(), app.workspace(), app.target());
        line(command).loadInto(walk, Certainty.ALWAYS);
        // Bun serves what a file exports, which for Hono and Elysia is all that shows.
        return walk.listens()
                || (command.startsWith("bun ") && Stream.of("hono", "elysia").anyMatch(app.target()::declares));
    }

    private Launch server(String command, boolean replacesStart) {
        return new Launch(
                Kind.SERVER,
                Optional.of(command),
                replacesStart,
                Optional.empty(),
                Optional.empty(),
                framework,
                Optional.empty());
    }

    private Launch site(String folder) {
        return new Launch(
                Kind.SITE, Optional.empty(), false, Optional.empty(), Optional.of(folder), framework, Optional.empty());
    }

    private Launch function() {
        Optional<String> entry = main().or(() -> namesEntries() ? Optional.empty() : EvidentEntry.of(app));
        return new Launch(Kind.FUNCTION, Optional.empty(), false, entry, Optional.empty(), framework, Optional.empty());
    }

    private Launch unstarted() {

        Optional<String> obstacle = Optional.empty();
        if (!script("start").isEmpty() && main().isEmpty()) {
            obstacle = Optional.of("its start script, \"" + script("start")
                    + "\", is for development, and no built file is plainly the program");
        } else if (!namesEntries() && main().isEmpty()) {
            obstacle = Optional.of("it has no start script and no main, and no built file is plainly the program");
        }
        return new Launch(Kind.LIBRARY, Optional.empty(), false, main(), Optional.empty(), framework, obstacle);
    }
}
