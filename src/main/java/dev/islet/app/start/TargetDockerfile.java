package dev.islet.app.start;

import dev.islet.javascript.FileKind;
import dev.islet.script.ShellScript;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The Dockerfile that deploys a package: the one in its folder, or else one above it whose last stage runs that package. */
public record TargetDockerfile(Dockerfile file, Project target, boolean isInItsFolder) {
    private static final Pattern NAME = Pattern.compile("(.+\\.)?Dockerfile([.-].+)?");
    private static final Pattern NOT_FOR_PRODUCTION =
            Pattern.compile("(?i).*(dev(?!ice)|test|e2e|ignore|debug|\\bci\\b).*");
    private static final List<String> USUAL_FOLDERS = List.of("docker", "deploy", ".docker");
    private static final Pattern SAYS_BUILD = Pattern.compile("(.*[:-])?(build|bundle|compile)([:-].*)?");

    public static Optional<TargetDockerfile> of(Workspace workspace, Project target) {
        Stream<TargetDockerfile> own = in(workspace, target.dir())
                // Beside a monorepo's root lie its packages' too.
                .filter(file -> !target.dir().isEmpty() || file.path().equals(workspace.pathOf("Dockerfile")))
                .map(file -> new TargetDockerfile(file, target, true));
        return own.findFirst()
                .or(() -> in(workspace, "")
                        .map(file -> new TargetDockerfile(file, target, false))
                        .filter(found -> !target.dir().isEmpty() && found.runsTheTarget())
                        .findFirst());
    }

    /** The plain one first. */
    private static Stream<Dockerfile> in(Workspace workspace, String dir) {
        String folder = workspace.pathOf(dir);
        List<Entry> below = workspace.tree().list(folder).stream()
                .filter(entry -> entry.kind() == Entry.Kind.DIRECTORY && USUAL_FOLDERS.contains(entry.name()))
                .flatMap(entry -> workspace.tree().list(entry.path()).stream())
                .toList();
        Stream<Entry> deeper = below.stream()
                .filter(entry -> entry.kind() == Entry.Kind.DIRECTORY)
                .flatMap(entry -> workspace.tree().list(entry.path()).stream());
        return Stream.of(workspace.tree().list(folder).stream(), below.stream(), deeper)
                .flatMap(entries -> entries)
                .map(Entry::path)
                .filter(path -> NAME.matcher(RepoPaths.name(path)).matches()
                        && !NOT_FOR_PRODUCTION
                                .matcher(RepoPaths.below(folder, path))
                                .matches())
                .sorted(Comparator.comparingInt(String::length))
                .flatMap(path -> Dockerfile.at(workspace.documents(), path).stream());
    }

    private boolean runsTheTarget() {
        List<String> command = file.command().map(ShellScript::fragments).orElse(List.of());
        boolean byPath = Stream.concat(
                        Stream.of("."),
                        command.stream().filter(word -> FileKind.SOURCE.matches(word) || word.contains("/")))
                .anyMatch(word -> (file.originOf(word) + "/").contains("/" + target.dir() + "/"));
        List<List<String>> extracting = file.runs().stream()
                .filter(words -> words.contains("deploy") || words.contains("prune"))
                .toList();
        return byPath
                || names(command)
                || (!extracting.isEmpty() && extracting.stream().allMatch(this::names));
    }

    private boolean names(List<String> words) {
        return IntStream.range(1, words.size())
                .filter(i -> DeclaredStart.NAMES_A_PACKAGE.contains(words.get(i - 1))
                        || words.get(i - 1).matches("prune|--scope"))
                .mapToObj(i -> words.get(i).replaceFirst("\\^?\\.\\.\\.$", ""))
                .anyMatch(name ->
                        name.equals(target.name()) || RepoPaths.normalize(name).equals(target.dir()));
    }

    /** Its command, with each path of the target as the image was given it. */
    public Optional<String> command() {
        return file.command()
                .map(line -> ShellScript.withFragments(
                        line,
                        word -> Optional.of(file.originOf(word))
                                .filter(origin -> FileKind.SOURCE.matches(word)
                                        && !target.dir().isEmpty()
                                        && origin.contains("/" + target.dir() + "/"))
                                .orElse(word)));
    }

    /**
     * How it builds the target; empty if that is a plain {@code build}, or not at all.
     *
     * @param run gives the command that runs a script
     */
    public Optional<String> buildLine(UnaryOperator<String> run) {
        List<String> scripts = file.runs().stream()
                .filter(words ->
                        names(words) || (isInItsFolder && Collections.disjoint(words, DeclaredStart.NAMES_A_PACKAGE)))
                .flatMap(words -> words.stream()
                        .filter(word -> word.equals("build")
                                || (DeclaredStart.MANAGERS.contains(words.get(0))
                                        && SAYS_BUILD.matcher(word).matches())))
                .filter(target.scripts()::containsKey)
                .distinct()
                .toList();
        String line = (scripts.contains("build") ? Stream.of("build") : scripts.stream())
                .map(script ->
                        (file.runsForProduction(script) ? "NODE_ENV=${NODE_ENV:-production} " : "") + run.apply(script))
                .collect(Collectors.joining(" && "));
        return Optional.of(line).filter(any -> !line.isEmpty() && !line.equals(run.apply("build")));
    }
}
