package dev.islet.runnable.check;

import dev.islet.action.Command;
import dev.islet.app.AppCode;
import dev.islet.archive.oci.ImageLayer;
import dev.islet.document.Text;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.Contents;
import dev.islet.isolate.Platform;
import dev.islet.isolate.Selection;
import dev.islet.javascript.FileKind;
import dev.islet.javascript.ModuleLoader;
import dev.islet.pack.Packer;
import dev.islet.problem.Problem;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Workspace;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads from a program's output what its artifact lacks. A database or a secret is no part of an artifact. */
public final class StartOutput {
    /** Node's words for require, Node's for import, Bun's, Yarn Plug'n'Play's, and pino's. */
    private static final List<Pattern> NOT_FOUND = Stream.of(
                    "Cannot find module '(?<module>[^']+)'[^\\n]*\\nRequire stack:\\n- (?<importer>[^\\n]+)",
                    "Cannot find (?:module|package) ['\"](?<module>[^'\"]+)['\"] (?:imported )?from ['\"]?(?<importer>[^'\"\\n]+)",
                    "Required package: (?<module>\\S+)[^\\n]*\\nRequired by: [^\\n]*?(?:via )?(?<importer>/[^)\\n]*)",
                    "unable to determine transport target for \"(?<module>[^\"]+)\"(?<importer>)")
            .map(Pattern::compile)
            .toList();

    private static final Pattern NOT_LOADABLE = Pattern.compile("(?m)^.*("
            + "Cannot find (module|package)|Module not found|(?<!\\.env[\\w.]{0,40}): (command )?not found$|[Mm]issing script|Script not found"
            + "|ERR_(UNKNOWN_FILE_EXTENSION|UNSUPPORTED_(NODE_MODULES_TYPE_STRIPPING|TYPESCRIPT_SYNTAX|DIR_IMPORT)"
            + "|PACKAGE_(PATH_NOT_EXPORTED|IMPORT_NOT_DEFINED)|REQUIRE_(ESM|ASYNC_MODULE)|DLOPEN_FAILED)"
            + "|is not defined in ES module scope|client did not initialize yet|Could not find a production build"
            + "|SyntaxError: (Cannot use import|Unexpected token '(export|:)'$|The requested module|Named export|Export named)"
            + ").*$");
    private static final Pattern FILE_MISSING = Pattern.compile("ENOENT: no such file or directory, \\w+ '([^']+)'");
    private static final Pattern BAKED_PATH = Pattern.compile(
            "(?:ENOENT|Cannot find|no such file).*?(?<![\\w/.])(" + Command.REPOSITORY + "/[^\\s'\"]*)");

    private final Workspace workspace;
    private final String targetDir;
    private final ArtifactPlan plan;
    private final BuiltTree built;
    private final String output;

    public StartOutput(Selection selection, ArtifactPlan plan, BuiltTree built, StartRun run) {
        this.workspace = selection.workspace();
        this.targetDir = selection.target().dir();
        this.plan = plan;
        this.built = built;
        this.output = String.join("\n", run.output())
                .replace("file://", "")
                .replaceAll(
                        "(?<![\\w/.])/" + ImageLayer.APP_FOLDER + "/", run.inImage() ? Command.ARTIFACT + "/" : "$0");
    }

    /** Whether the program stopped at a package that Lambda brings, and the check doesn't have. */
    public boolean wantsLambdasPackage() {
        return notFound().anyMatch(found -> Platform.comesWithLambda(found.group("module")));
    }

    private Stream<Matcher> notFound() {
        return NOT_FOUND.stream().map(pattern -> pattern.matcher(output)).filter(Matcher::find);
    }

    public Optional<Lack> lack() {
        return notFound()
                .findFirst()
                .map(found -> ofModule(found.group("module"), inArtifact(found.group("importer"))))
                .or(() -> NOT_LOADABLE
                        .matcher(output)
                        .results()
                        .findFirst()
                        .map(found -> notLoadable(found.group().strip())))
                .or(() -> FILE_MISSING
                        .matcher(output)
                        .results()
                        .flatMap(found -> ofData(found.group(1)).stream())
                        .findFirst());
    }

    /** The error for a program that looks where it was built. Nothing that Islet could ship would be found there. */
    public Optional<Problem> bakedPath() {
        return BAKED_PATH
                .matcher(output)
                .results()
                .map(found -> found.group(1))
                .filter(path -> built.tree()
                        .resolve(RepoPaths.normalize(path.substring(Command.REPOSITORY.length())))
                        .isPresent())
                .findFirst()
                .flatMap(path -> RepoPaths.upwardsFrom(path.substring(1)).stream()
                        .filter(above -> !above.isEmpty())
                        .flatMap(above -> built.outputs().stream()
                                .sorted()
                                .filter(file -> FileKind.JAVASCRIPT.matches(file) || file.endsWith(".json"))
                                .flatMap(file -> built.tree().find(file).stream())
                                .filter(file -> Text.decodeLoosely(built.tree().read(file))
                                        .contains("/" + above)))
                        .findFirst()
                        .map(file -> Problem.of(
                                        AppCode.FILE_NOT_SHIPPED,
                                        "The build wrote its own absolute path into " + file.path()
                                                + ", so the program looks for " + path
                                                + ", which exists only where it was built.")
                                .withHint(
                                        "Let the code find the file from process.cwd() or import.meta.url, or tell the bundler to leave __dirname as it is.")
                                .inFile(file.path())));
    }

    /** From the artifact's root, which it may leave. */
    private String inArtifact(String path) {
        return path.startsWith("/")
                ? RepoPaths.relative(Command.ARTIFACT.substring(1), RepoPaths.normalize(path))
                : RepoPaths.resolve(plan.contents().packages().get(0).artifactDir(), path);
    }

    /** The workspace package that holds a path of the artifact, also as a copy in node_modules, with the path from its folder. */
    private Optional<Map.Entry<Contents.Shipped, String>> ownerOf(String path) {
        int modules = path.lastIndexOf("node_modules/");
        String installed = modules < 0 ? "" : path.substring(modules + "node_modules/".length());
        return plan.contents().packages().stream()
                .filter(shipped -> modules < 0
                        ? RepoPaths.contains(shipped.artifactDir(), path)
                        : RepoPaths.contains(shipped.name(), installed))
                .max(Comparator.comparingInt(shipped -> shipped.artifactDir().length()))
                .map(shipped -> Map.entry(
                        shipped,
                        modules < 0
                                ? RepoPaths.below(shipped.artifactDir(), path)
                                : RepoPaths.below(shipped.name(), installed)));
    }

    /** Where a checkout has what the artifact would have at a path. */
    private Optional<String> inRepository(String path) {
        return ownerOf(path)
                .map(owner -> RepoPaths.resolve(
                        workspace.pathOf(
                                owner.getKey().artifactDir().isEmpty() && targetDir.isEmpty()
                                        ? ""
                                        : owner.getKey().sourceDir()),
                        owner.getValue()))
                .filter(file -> !RepoPaths.leavesRoot(file));
    }

    private Lack ofModule(String module, String importer) {
        String shown = module.startsWith("/") ? inArtifact(module) : module;
        String message = importer + " imports \"" + shown + "\", which the artifact doesn't have.";
        Optional<Contents.Shipped> owner = ownerOf(importer).map(Map.Entry::getKey);
        String manifest = manifestOf(owner.map(Contents.Shipped::sourceDir).orElse(targetDir));
        Problem problem = Problem.of(AppCode.MODULE_NOT_FOUND, message).inFile(manifest);
        if (module.startsWith(".") || module.startsWith("/")) {
            String path = module.startsWith("/") ? shown : RepoPaths.resolve(RepoPaths.parent(importer), module);
            // The way that the importer takes in a checkout.
            Optional<String> wanted = inRepository(importer)
                    .map(from -> RepoPaths.resolve(
                            RepoPaths.parent(from), RepoPaths.relative(RepoPaths.parent(importer), path)))
                    .filter(any -> !module.contains("node_modules/"))
                    .or(() -> inRepository(path));
            Problem ofFile = problem.withHint("Check that the build writes this file, and that \"files\" in " + manifest
                    + " or extraFiles ships it.");
            return wanted.stream()
                    .flatMap(ModuleLoader.COMPILING::filesFor)
                    .filter(file -> !RepoPaths.leavesRoot(file) && built.tree().isFile(file))
                    .findFirst()
                    .map(file -> new Lack(
                            wanted.equals(inRepository(path)) && !RepoPaths.leavesRoot(path)
                                    ? Lack.Kind.FILE
                                    : Lack.Kind.FILE_OUTSIDE,
                            file,
                            ofFile))
                    .orElse(new Lack(Lack.Kind.CODE, shown, ofFile));
        }
        String name = NameAndSpec.packageOf(module);
        String hint = (owner.isEmpty() ? "A dependency uses " + name + " without declaring it. " : "") + "Add " + name
                + " to \"dependencies\" in " + manifest
                + ". If it is an alias of tsconfig, let the build rewrite it: Node doesn't read those.";
        return new Lack(Lack.Kind.PACKAGE, name, problem.withHint(hint));
    }

    private Optional<Lack> ofData(String written) {
        String path = inArtifact(written);
        Packer packer = new Packer(workspace.documents(), "", Set.of());
        return inRepository(path)
                .filter(file -> !file.isEmpty() && !RepoPaths.name(file).contains(".env"))
                .flatMap(file -> {
                    Problem problem = Problem.of(
                                    AppCode.FILE_NOT_SHIPPED,
                                    "The program reads " + file + ", and doesn't find it in the artifact.")
                            .withHint(
                                    "Ship it with \"files\" or extraFiles. If it lies outside the target, leave the layout to Islet or pass layout: in-place.")
                            .inFile(file);
                    Optional<Entry> entry = built.tree()
                            .resolve(file)
                            .filter(found -> !packer.isUntracked(found)
                                    || built.outputs().contains(file));
                    return entry.map(found -> new Lack(
                                    RepoPaths.leavesRoot(path) ? Lack.Kind.FILE_OUTSIDE : Lack.Kind.FILE,
                                    file,
                                    problem))
                            .or(() -> Optional.of(new Lack(Lack.Kind.IGNORED_DATA, file, problem))
                                    .filter(any -> packer.isIgnored(new Entry(file, Entry.Kind.DIRECTORY, null))));
                });
    }

    private Lack notLoadable(String line) {
        return new Lack(
                Lack.Kind.CODE,
                "",
                Problem.of(
                                AppCode.ENTRY_NOT_LOADABLE,
                                "The program can't be loaded: " + line.replace(Command.ARTIFACT + "/", ""))
                        .withHint(
                                "The log has all its output. The entry point must be built for the runtime that starts it, and what starts it must be in"
                                        + " dependencies. If a script of another name builds it, pass buildCommand.")
                        .inFile(manifestOf(targetDir)));
    }

    private String manifestOf(String dir) {
        return workspace.pathOf(RepoPaths.resolve(dir, Workspace.MANIFEST));
    }
}
