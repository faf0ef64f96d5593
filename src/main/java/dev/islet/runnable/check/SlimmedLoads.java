package dev.islet.runnable.check;

import dev.islet.action.Command;
import dev.islet.app.AppCode;
import dev.islet.isolate.ShippedPackages;
import dev.islet.problem.Problem;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.NameAndSpec;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads from a program's output what the install had, and {@code slim} has left out. */
final class SlimmedLoads {
    private static final Pattern NAMED = Pattern.compile(
            "(?:Cannot find (?:module|package)|unable to determine transport target for) ['\"]([^'\"]+)['\"]");
    private static final List<String> ENDINGS =
            List.of("", ".js", ".cjs", ".mjs", ".ts", ".json", ".node", "/index.js", "/package.json");

    private SlimmedLoads() {}

    static Optional<Problem> in(List<String> lines, Predicate<String> slimmedAway) {
        String output = String.join("\n", lines).replace("file://", "").replace(Command.ARTIFACT + "/", "/");
        String importer = StartOutput.NOT_FOUND.stream()
                .flatMap(pattern -> Stream.of(pattern.matcher(output)).filter(Matcher::find))
                .map(found -> RepoPaths.normalize(found.group("importer")))
                .findFirst()
                .orElse("");
        Stream<Problem> modules = NAMED.matcher(output)
                .results()
                .map(found -> found.group(1))
                .flatMap(module -> candidates(module, importer)
                        .filter(slimmedAway)
                        .limit(1)
                        .map(path -> problem(AppCode.MODULE_NOT_FOUND, "loads \"" + module + "\"", path)));
        Stream<Problem> files = StartOutput.FILE_MISSING
                .matcher(output)
                .results()
                .map(found -> RepoPaths.normalize(found.group(1)))
                .filter(slimmedAway)
                .map(path -> problem(AppCode.FILE_NOT_SHIPPED, "reads " + path, path));
        return Stream.concat(modules, files).findFirst();
    }

    private static Stream<String> candidates(String module, String importer) {
        Stream<String> stems = module.startsWith(".") || module.startsWith("/")
                ? Stream.of(RepoPaths.resolve(module.startsWith("/") ? "" : RepoPaths.parent(importer), module))
                : RepoPaths.upwardsFrom(importer).stream()
                        .flatMap(above -> Stream.of(module, NameAndSpec.packageOf(module))
                                .map(name -> RepoPaths.child(above, "node_modules/" + name)));
        return stems.flatMap(stem -> ENDINGS.stream().map(stem::concat));
    }

    private static Problem problem(AppCode code, String what, String path) {
        return Problem.of(
                        code,
                        "The program " + what
                                + ", which nothing declares or names, so the slim artifact doesn't have it.")
                .withHint(ShippedPackages.folderOf(path)
                                .map(folder -> "Add \"" + folder + "\" to extraFiles")
                                .orElse("Name " + path + " in extraFiles, by its path from the workspace root")
                        + ", or pass install in place of slim.");
    }
}
