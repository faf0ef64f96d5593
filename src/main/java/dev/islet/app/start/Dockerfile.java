package dev.islet.app.start;

import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.script.ShellScript;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a Dockerfile says of how its program is built and run. */
public record Dockerfile(Documents documents, String path, List<Instruction> instructions) {
    private static final Pattern NODE_IMAGE = Pattern.compile("(?:.*/)?node(?:js)?:v?(\\d+(?:\\.\\d+){0,2})\\b.*");
    private static final Pattern SHELL_SCRIPT =
            Pattern.compile("(?:\\S*(?:tini|dumb-init) (?:-- )?)?(?:\\S*sh )?([\\w./-]+\\.sh)");
    private static final Pattern PRODUCTION = Pattern.compile("\\bNODE_ENV[= ]+[\"']?production\\b");
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{?(\\w+)(?::?-([^}]*))?}?");

    /** @param name in upper case */
    public record Instruction(String name, String arguments) {}

    public static Optional<Dockerfile> at(Documents documents, String path) {
        return documents
                .tree()
                .resolve(path)
                .filter(Entry::isFile)
                .map(documents::looseText)
                .map(text -> new Dockerfile(
                        documents,
                        path,
                        text.replaceAll("(?m)^[ \\t]*#.*\\R?", "")
                                .replaceAll("\\\\[ \\t]*\\R", " ")
                                .lines()
                                .map(line -> line.strip().split("\\s+", 2))
                                .filter(parts -> parts.length == 2)
                                .map(parts -> new Instruction(parts[0].toUpperCase(Locale.ROOT), parts[1]))
                                .toList()));
    }

    /** The version in the tag of the last Node image that a stage starts from. */
    public Optional<String> nodeVersion() {
        Map<String, String> arguments = new HashMap<>();
        Optional<String> version = Optional.empty();
        for (Instruction instruction : instructions) {
            String text = VARIABLE.matcher(instruction.arguments())
                    .replaceAll(use -> Matcher.quoteReplacement(
                            arguments.getOrDefault(use.group(1), Objects.toString(use.group(2), ""))));
            if (instruction.name().equals("ARG") && text.contains("=")) {
                arguments.put(
                        text.substring(0, text.indexOf('=')),
                        text.substring(text.indexOf('=') + 1).replaceAll("[\"']", ""));
            }
            Matcher image = NODE_IMAGE.matcher(text.replaceFirst("^--\\S+\\s+", ""));
            if (instruction.name().equals("FROM") && image.matches()) {
                version = Optional.of(image.group(1));
            }
        }
        return version;
    }

    /** The shell line that its last stage runs. An entry point that is a shell script only prepares the command, if there is one. */
    Optional<String> command() {
        String entryPoint = "";
        String command = "";
        for (Instruction instruction : instructions) {
            switch (instruction.name()) {
                case "FROM" -> entryPoint = command = "";
                case "ENTRYPOINT" -> entryPoint = asLine(instruction.arguments());
                case "CMD" -> command = asLine(instruction.arguments());
                default -> {}
            }
        }
        if (entryPoint.matches("\\S*sh -c")) {
            return ShellScript.parse(command).commands().stream()
                    .findFirst()
                    .map(quoted -> String.join(" ", quoted.texts()));
        }
        boolean prepares = entryPoint.matches(".*\\.sh|.*entrypoint") && !command.isEmpty();
        String line = ((prepares ? "" : entryPoint) + " " + command).strip();
        Matcher script = SHELL_SCRIPT.matcher(line);
        return script.matches()
                ? lastCommandOf(script.group(1))
                : Optional.of(line).filter(any -> !line.isEmpty());
    }

    /** What comes before it in such a script sets up the image, with programs that only the image has. */
    private Optional<String> lastCommandOf(String script) {
        List<String> parts = List.of(originOf(script).substring(1).split("/"));
        // The build's context is the Dockerfile's folder or one above it, and a stage may have had the file anywhere.
        return IntStream.range(0, parts.size())
                .mapToObj(skipped -> String.join("/", parts.subList(skipped, parts.size())))
                .flatMap(end -> RepoPaths.upwardsFrom(RepoPaths.parent(path)).stream()
                        .map(context -> RepoPaths.child(context, end)))
                .flatMap(file -> documents.tree().resolve(file).filter(Entry::isFile).stream())
                .findFirst()
                .map(documents::looseText)
                .flatMap(text -> ShellScript.parse(text).commands().stream()
                        .reduce((earlier, later) -> later)
                        .filter(last -> !last.nested())
                        .map(last -> text.substring(last.start(), last.end()).replaceFirst(" +\"?\\$@\"?$", "")));
    }

    /** Whether it runs this script of a package with NODE_ENV=production, which many a bundler's config asks for. */
    boolean runsForProduction(String script) {
        boolean ofStage = false;
        for (Instruction instruction : instructions) {
            boolean says = PRODUCTION.matcher(instruction.arguments()).find();
            if (instruction.name().equals("RUN")
                    && ShellScript.fragments(instruction.arguments()).contains(script)) {
                return ofStage || says;
            }
            boolean sets = instruction.name().equals("FROM")
                    || (instruction.name().equals("ENV")
                            && instruction.arguments().contains("NODE_ENV"));
            ofStage = sets ? says : ofStage;
        }
        return false;
    }

    public boolean exposesPort() {
        return instructions.stream().anyMatch(instruction -> instruction.name().equals("EXPOSE"));
    }

    /** The words of each command that any stage runs, with a flag's value as a word of its own. */
    List<List<String>> runs() {
        return instructions.stream()
                .filter(instruction -> instruction.name().equals("RUN"))
                .flatMap(run ->
                        ShellScript.parse(asLine(run.arguments().replaceFirst("^(--\\S+\\s+)+", "")))
                                .commands()
                                .stream())
                .map(command -> command.call().stream()
                        .flatMap(word -> Stream.of(word.text().split("=", 2)))
                        .toList())
                .filter(words -> !words.isEmpty())
                .toList();
    }

    /** Where a path that the command names was copied from, or else where it lies in the image. It starts with a slash. */
    String originOf(String word) {
        String folder = "";
        List<Map.Entry<String, String>> copies = new ArrayList<>();
        for (Instruction instruction : instructions) {
            List<String> words = Stream.of(asLine(instruction.arguments())
                            .replaceAll("[\"']", "")
                            .split("\\s+"))
                    .filter(part -> !part.startsWith("--"))
                    .toList();
            if (instruction.name().equals("FROM")) {
                folder = "";
                copies.clear();
            } else if (instruction.name().equals("WORKDIR") && !words.isEmpty()) {
                folder = from(folder, words.get(0));
            } else if (instruction.name().equals("COPY") && words.size() == 2) {
                String source = RepoPaths.normalize(words.get(0));
                boolean intoFolder = RepoPaths.name(source).matches(".+\\..+")
                        && words.get(1).matches(".*/|\\.");
                copies.add(Map.entry(
                        RepoPaths.child(from(folder, words.get(1)), intoFolder ? RepoPaths.name(source) : ""), source));
            }
        }
        String path = from(folder, word);
        return "/"
                + copies.stream()
                        .filter(copy -> RepoPaths.contains(copy.getKey(), path))
                        .max(Comparator.comparingInt(copy -> copy.getKey().length()))
                        .map(copy -> RepoPaths.child(copy.getValue(), RepoPaths.below(copy.getKey(), path)))
                        .orElse(path);
    }

    private static String from(String folder, String path) {
        return RepoPaths.resolve(path.startsWith("/") ? "" : folder, path);
    }

    private static String asLine(String arguments) {
        List<String> words;
        try {
            words = Json.strings(Json.parse(arguments, Syntax.of("Dockerfile", CoreCode.INVALID_CONFIG)));
        } catch (IsletException shellForm) {
            return arguments;
        }
        return words.size() == 3 && words.get(0).endsWith("sh") && words.get(1).equals("-c")
                ? words.get(2)
                : ShellScript.join(words);
    }
}
