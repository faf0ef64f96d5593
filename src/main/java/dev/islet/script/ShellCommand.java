package dev.islet.script;

import java.util.List;
import java.util.regex.Pattern;

/**
 * One simple command of a shell line. Keywords such as {@code then} are no part of it.
 *
 * @param words at least one; redirections aren't among them
 * @param end the offset after its last word or redirection
 * @param preceding the operator before it
 * @param following the operator after it
 * @param nested whether it stands in brackets, a condition or a loop
 * @param writesFile whether it redirects its output into a file
 * @param substitutions the lines in its {@code $(…)} and backticks
 */
public record ShellCommand(
        List<Word> words,
        int end,
        Operator preceding,
        Operator following,
        boolean nested,
        boolean writesFile,
        List<String> substitutions) {
    private static final Pattern ASSIGNMENT = Pattern.compile("(?s)\\w+=.*");

    /** A word with its quotes taken off, and where it stands in the line. */
    public record Word(String text, int start, int end) {}

    public enum Operator {
        AND,
        OR,
        PIPE,
        BACKGROUND,
        /** A semicolon, a line break, a bracket, or either end of the line. */
        SEQUENCE
    }

    public static boolean isAssignment(String word) {
        return ASSIGNMENT.matcher(word).matches();
    }

    public int start() {
        return words.get(0).start();
    }

    public List<String> texts() {
        return words.stream().map(Word::text).toList();
    }

    /** The program and its arguments, without the variables that are set for it. */
    public List<Word> call() {
        return words.stream().dropWhile(word -> isAssignment(word.text())).toList();
    }

    /** Empty for a command that only sets variables. */
    public String program() {
        return call().stream().map(Word::text).findFirst().orElse("");
    }
}
