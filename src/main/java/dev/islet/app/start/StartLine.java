package dev.islet.app.start;

import dev.islet.app.framework.BuiltApp;
import dev.islet.javascript.FileKind;
import dev.islet.javascript.ModuleLoader;
import dev.islet.javascript.ModuleReference;
import dev.islet.javascript.ModuleResolver;
import dev.islet.javascript.ModuleWalk;
import dev.islet.script.ProgramCall;
import dev.islet.script.ProgramPackages;
import dev.islet.script.ScriptWalk;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Workspace;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** One way to start an application, judged by what it needs. */
public record StartLine(String line, ScriptWalk walk, BuiltApp app) {

    private static final Set<String> BUILD_TOOLS =
            Set.of(("tsc tsgo tsc-watch tsc-alias tsup tsup-node tsdown esbuild swc babel rollup webpack"
                            + " webpack-cli webpack-dev-server rspack rsbuild parcel vite vinxi nest ng nx turbo lerna react-scripts craco"
                            + " vue-cli-service docusaurus wrangler firebase serverless sls rimraf svelte-kit react-router remix expo")
                    .split(" "));
    static final Set<String> WATCHERS = Set.of("nodemon", "ts-node-dev", "tsnd");
    private static final Set<String> FRAMEWORK_COMMANDS = Set.of("next", "nuxt", "nuxi", "astro", "gatsby");

    public static StartLine of(BuiltApp app, String line) {
        return new StartLine(line, ScriptWalk.ofLine(app.target().scripts(), line), app);
    }

    /** Whether it runs after a production install, given that what it preloads or calls ships too. */
    boolean works() {
        return !line.isBlank()
                && runsAsItIs()
                && walk.calls().stream().noneMatch(call -> isSourceRunner(call) && !isInstalled(call));
    }

    /** Whether it would work if its runner of sources shipped. */
    boolean runsAsItIs() {
        return walk.calls().stream().noneMatch(call -> develops(call) || lacksItsEntry(call));
    }

    /** Whether all that it lacks is the file that it runs. */
    boolean needsNoTool() {
        return !line.isBlank() && walk.calls().stream().noneMatch(this::develops);
    }

    private boolean develops(ProgramCall call) {
        return watches(call)
                || (BUILD_TOOLS.contains(call.program()) && !isInstalled(call))
                || (FRAMEWORK_COMMANDS.contains(call.program())
                        && Set.of("", "dev", "develop").contains(call.subcommand()))
                || (call.entry().filter(entry -> entry.matches("ace(\\.js)?")).isPresent()
                        && call.arguments().contains("serve"));
    }

    static boolean watches(ProgramCall call) {
        return WATCHERS.contains(call.program())
                || (Set.of("node", "bun", "tsx").contains(call.program())
                        && call.arguments().stream()
                                .takeWhile(word -> word.startsWith("-") || word.equals("watch") || word.equals("run"))
                                .anyMatch(word -> word.matches("watch|--(watch|hot)\\b.*")));
    }

    /** Whether each of its programs is a runtime with a file of the repository, or comes from a dependency. */
    boolean needsOnlyItsPackage() {
        return !walk.leavesPackage()
                && walk.missingScripts().isEmpty()
                && !walk.calls().isEmpty()
                && walk.calls().stream().allMatch(call -> call.entry().isPresent() || isInstalled(call));
    }

    /** Such a runner can ship, if nothing was built in its place. */
    private static boolean isSourceRunner(ProgramCall call) {
        return ProgramCall.SOURCE_RUNNERS.contains(call.program());
    }

    private boolean isInstalled(ProgramCall call) {
        return Stream.of(DependencyKind.PROD, DependencyKind.OPTIONAL)
                .flatMap(kind -> app.target().declared(kind).keySet().stream())
                .anyMatch(name -> ProgramPackages.provides(name, call.program()));
    }

    /** The first file that it runs and the tree lacks. */
    public Optional<String> missingEntry() {
        return walk.calls().stream()
                .filter(this::lacksItsEntry)
                .flatMap(call -> call.entry().stream())
                .findFirst();
    }

    private boolean lacksItsEntry(ProgramCall call) {
        ModuleResolver resolver = new ModuleResolver(app.documents(), app.workspace(), loaderOf(call));
        // An earlier command of the line may write it.
        boolean isFirst = walk.calls().stream()
                .takeWhile(other -> !other.equals(call))
                .allMatch(other -> other.entry().isEmpty() && !BUILD_TOOLS.contains(other.program()));
        return isFirst
                && call.entry()
                        .filter(entry -> resolver.entry(RepoPaths.resolve(app.base(), entry))
                                .isEmpty())
                        .isPresent();
    }

    static ModuleLoader loaderOf(ProgramCall call) {

        boolean hooked = call.preloads().stream()
                .anyMatch(name -> name.matches(".*(tsx|ts-node|register|loader|jiti|tsconfig-paths).*"));
        boolean compiles = hooked
                || !Set.of("node", "nodemon", "pm2-runtime").contains(call.program())
                || (call.program().equals("nodemon")
                        && call.entry().filter(FileKind.TYPESCRIPT::matches).isPresent());
        return new ModuleLoader(compiles, call.conditions());
    }

    /** Follows all that it loads. */
    void loadInto(ModuleWalk modules, ModuleReference.Certainty certainty) {
        loadInto(modules, walk, app.base(), certainty);
    }

    /** Follows all that some scripts load, which run in the folder {@code base}. */
    public static void loadInto(
            ModuleWalk modules, ScriptWalk scripts, String base, ModuleReference.Certainty certainty) {
        for (ProgramCall call : scripts.calls()) {
            String manifest = RepoPaths.child(RepoPaths.resolve(base, call.folder()), Workspace.MANIFEST);
            call.preloads().forEach(module -> modules.load(manifest, module, loaderOf(call), certainty));
            call.entry().ifPresent(entry -> modules.run(RepoPaths.resolve(base, entry), loaderOf(call), certainty));
            if (call.program().matches("[^/$].*/.*")) {
                modules.run(
                        RepoPaths.resolve(RepoPaths.parent(manifest), call.program()),
                        ModuleLoader.NODE,
                        ModuleReference.Certainty.GUARDED);
            }
        }
    }

    /** Whether the runtime finds every file that it surely loads. A compiler's output may keep aliases that only tsconfig knows. */
    boolean loadsWhole() {
        ModuleWalk modules = new ModuleWalk(app.documents(), app.workspace(), app.target());
        loadInto(modules, ModuleReference.Certainty.ALWAYS);
        Predicate<ModuleWalk.Use> sure = use -> use.certainty() == ModuleReference.Certainty.ALWAYS;
        return modules.missing().stream().noneMatch(sure)
                && modules.packages().stream()
                        .filter(sure)
                        .noneMatch(use -> use.packageName().matches("(@|~|src|#.*)(/.*)?"))
                && modules.files().keySet().stream()
                        .allMatch(file -> !FileKind.TYPESCRIPT.matches(file)
                                || modules.compiled().contains(file));
    }
}
