package dev.islet.script;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A parsed shell line.
 *
 * @param ands where {@code &&} stands outside all brackets, conditions and loops
 */
public record ShellScript(String line, List<ShellCommand> commands, List<Integer> ands) {
    private static final Pattern FRAGMENT = Pattern.compile("[^\\s'\"`=;&|()<>,]+");

    public static ShellScript parse(String line) {
        return new ShellParser(line).parse();
    }

    /** Whether it is one command at most, to which variables or arguments can be added. */
    public boolean isSimple() {
        return commands.size() <= 1 && commands.stream().noneMatch(ShellCommand::nested);
    }

    /** The parts that the outermost {@code &&} join, as they are written. */
    public List<String> steps() {
        List<String> steps = new ArrayList<>();
        int start = 0;
        for (int and : ands) {
            steps.add(line.substring(start, and).strip());
            start = and + "&&".length();
        }
        steps.add(line.substring(start).strip());
        steps.removeIf(String::isEmpty);
        return steps;
    }

    /** A command as it is written. */
    public String textOf(ShellCommand command) {
        return line.substring(command.start(), command.end());
    }

    /** The line with other text for each command's words. Operators, keywords and redirections after them stay. */
    public String withWords(Function<ShellCommand, String> change) {
        return replacing(command -> change.apply(command)
                + line.substring(command.words().get(command.words().size() - 1).end(), command.end()));
    }

    /** The line with {@code true} in place of some commands, so that its operators keep their meaning. */
    public String skipping(Predicate<ShellCommand> skipped) {
        return replacing(command -> skipped.test(command) ? "true" : textOf(command));
    }

    private String replacing(Function<ShellCommand, String> change) {
        StringBuilder changed = new StringBuilder();
        int from = 0;
        for (ShellCommand command : commands) {
            changed.append(line, from, command.start()).append(change.apply(command));
            from = command.end();
        }
        return changed.append(line, from, line.length()).toString();
    }

    /** Every run of word characters, also within quotes and after {@code =}: for finding what any text may name. */
    public static List<String> fragments(String text) {
        return FRAGMENT.matcher(text).results().map(MatchResult::group).toList();
    }

    public static String withFragments(String line, UnaryOperator<String> mapping) {
        return FRAGMENT.matcher(line).replaceAll(found -> Matcher.quoteReplacement(mapping.apply(found.group())));
    }

    /** A line with each fragment that starts with {@code ../} mapped. */
    public static String withPathsOutside(String line, UnaryOperator<String> mapping) {
        // Without a dot in front, a runtime would take a preload for a package.
        return withFragments(
                line, word -> word.startsWith("../") ? mapping.apply(word).replaceFirst("^(?!\\.\\./)", "./") : word);
    }

    /** A line that gives a program these very words. */
    public static String join(List<String> words) {
        return words.stream().map(ShellScript::quote).collect(Collectors.joining(" "));
    }

    public static String quote(String word) {
        return word.matches("[\\w./@:=,-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
