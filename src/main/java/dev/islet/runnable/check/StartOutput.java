package dev.islet.runnable.check;

import dev.islet.action.Command;
import dev.islet.app.AppCode;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.Contents;
import dev.islet.isolate.Platform;
import dev.islet.isolate.Selection;
import dev.islet.problem.Problem;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Workspace;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads from a program's output what its artifact lacks. A database or a secret is no part of an artifact. */
final class StartOutput {
    /** Node's words for require, Node's for import, Bun's, and Yarn Plug'n'Play's. */
    static final List<Pattern> NOT_FOUND = Stream.of(
                    "Cannot find module '(?<module>[^']+)'[^\\n]*\\nRequire stack:\\n- (?<importer>[^\\n]+)",
                    "Cannot find (?:module|package) ['\"](?<module>[^'\"]+)['\"] (?:imported )?from ['\"]?(?<importer>[^'\"\\n]+)",
                    "Required package: (?<module>\\S+)[^\\n]*\\nRequired by: [^\\n]*?(?:via )?(?<importer>/[^)\\n]*)")
            .map(Pattern::compile)
            .toList();

    private static final Pattern NOT_LOADABLE = Pattern.compile("(?m)^.*("
            + "Cannot find (module|package)|Module not found|(?<!\\.env[\\w.]{0,40}): (command )?not found$|[Mm]issing script|Script not found"
            + "|ERR_(UNKNOWN_FILE_EXTENSION|UNSUPPORTED_(NODE_MODULES_TYPE_STRIPPING|TYPESCRIPT_SYNTAX|DIR_IMPORT)"
            + "|PACKAGE_(PATH_NOT_EXPORTED|IMPORT_NOT_DEFINED)|REQUIRE_(ESM|ASYNC_MODULE)|DLOPEN_FAILED)"
            + "|is not defined in ES module scope"
            + "|SyntaxError: (Cannot use import|Unexpected token '(export|:)'$|The requested module|Named export|Export named)"
            + ").*$");

    static final Pattern FILE_MISSING = Pattern.compile("ENOENT: no such file or directory, \\w+ '([^']+)'");

    private final Selection selection;
    private final ArtifactPlan plan;
    private final BuiltTree built;

    private final String output;

    StartOutput(Selection selection, ArtifactPlan plan, BuiltTree built, List<String> lines) {
        this.selection = selection;
        this.plan = plan;
        this.built = built;

        this.output = String.join("\n", lines).replace("file://", "");
    }

    /** Whether the program stopped at a package that Lambda brings, and the check doesn't have. */
    boolean wantsLambdasPackage() {
        return NOT_FOUND.stream()
                .flatMap(pattern -> pattern.matcher(output).results())
                .anyMatch(found -> Platform.comesWithLambda(found.group(1)));
    }

    Optional<Problem> fault(String command) {
        String relative = output.replace(Command.ARTIFACT + "/", "/");
        return NOT_FOUND.stream()
                .flatMap(pattern -> Stream.of(pattern.matcher(relative)).filter(Matcher::find))
                .findFirst()
                .map(found -> notFound(found.group("module"), RepoPaths.normalize(found.group("importer"))))
                .or(() -> NOT_LOADABLE
                        .matcher(relative)
                        .results()
                        .findFirst()
                        .map(found -> notLoadable(command, found.group().strip())))
                .or(() -> FILE_MISSING
                        .matcher(output)
                        .results()
                        .flatMap(found -> inRepository(found.group(1)).stream())
                        .findFirst()
                        .map(this::notShipped));
    }

    /** The file that a checkout has where the program looked, if it has one. */
    private Optional<String> inRepository(String path) {
        Workspace workspace = selection.workspace();
        String way = path.startsWith("/")
                ? RepoPaths.relative(Command.ARTIFACT.substring(1), RepoPaths.normalize(path))
                : path;
        Stream<String> inPackages = plan.contents().packages().stream()
                .filter(shipped -> !shipped.artifactDir().isEmpty() && RepoPaths.contains(shipped.artifactDir(), way))
                .map(shipped -> workspace.pathOf(
                        RepoPaths.child(shipped.sourceDir(), RepoPaths.below(shipped.artifactDir(), way))));
        Stream<String> others = Stream.of(
                RepoPaths.resolve(workspace.pathOf(selection.target().dir()), way),
                path.startsWith(Command.REPOSITORY + "/")
                        ? RepoPaths.normalize(path.substring(Command.REPOSITORY.length()))
                        : workspace.pathOf(way));
        return Stream.concat(inPackages, others)
                .filter(file -> !RepoPaths.leavesRoot(file)
                        && !RepoPaths.name(file).contains(".env")
                        && built.tree().resolve(file).isPresent())
                .findFirst();
    }

    private Problem notShipped(String file) {
        boolean inTarget = RepoPaths.contains(
                selection.workspace().pathOf(selection.target().dir()), file);
        return Problem.of(
                        AppCode.FILE_NOT_SHIPPED,
                        "The program reads " + file + ", and doesn't find it in the artifact.")
                .withHint(
                        inTarget
                                ? "Add it to \"files\" or extraFiles, and read it by a path from the program's own folder."
                                : "Ship it with extraFiles. The target is the artifact's root, so read it through its package's name, or let the build copy it.")
                .inFile(file);
    }

    private Problem notLoadable(String command, String line) {
        return Problem.of(AppCode.ENTRY_NOT_LOADABLE, "\"" + command + "\" can't load the program: " + line)
                .withHint(
                        "The log has all its output. The entry point must be built for the runtime that starts it, and what starts it must be in dependencies.")
                .inFile(manifestOf(selection.target().dir()));
    }

    private Problem notFound(String module, String importer) {
        String message = importer + " imports \"" + (module.startsWith("/") ? module.substring(1) : module)
                + "\", which the artifact doesn't have.";
        int modules = importer.lastIndexOf("node_modules/");
        String installedAs =
                modules < 0 ? "" : NameAndSpec.packageOf(importer.substring(modules + "node_modules/".length()));
        Optional<Contents.Shipped> owner = plan.contents().packages().stream()
                .filter(shipped -> modules < 0
                        ? RepoPaths.contains(RepoPaths.normalize(shipped.artifactDir()), importer)
                        : shipped.name().equals(installedAs))
                .max(Comparator.comparingInt(
                        shipped -> RepoPaths.normalize(shipped.artifactDir()).length()));
        String manifest = manifestOf(
                owner.map(Contents.Shipped::sourceDir).orElse(selection.target().dir()));
        String name = NameAndSpec.packageOf(module);
        String hint;
        if (module.startsWith(".") || module.startsWith("/")) {
            hint = "Check that the build writes this file, and that \"files\" in " + manifest
                    + " or extraFiles ships it.";
        } else if (owner.isEmpty()) {
            hint = installedAs + " doesn't declare " + name + ". Add " + name + " to \"dependencies\" in " + manifest
                    + ".";
        } else {
            hint = "Add " + name + " to \"dependencies\" in " + manifest
                    + ". In the monorepo it was found only because it"
                    + " was hoisted, is a dev dependency, or is a tsconfig alias, which Node doesn't read.";
        }
        return Problem.of(AppCode.MODULE_NOT_FOUND, message).withHint(hint).inFile(manifest);
    }

    private String manifestOf(String dir) {
        return selection.workspace().pathOf(RepoPaths.resolve(dir, "package.json"));
    }
}
