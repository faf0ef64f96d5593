package dev.islet.script;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits a shell line into its simple commands. It knows quotes, separators and redirections, and expands nothing. */
public final class ShellScript {
    private static final Pattern BETWEEN_WORDS = Pattern.compile("[\\s'\"`=;&|()<>,]+");

    private static final Pattern PATH_OUTSIDE = Pattern.compile("(?<=^|[\\s='\"])\\.\\./[^\\s'\"`;&|()<>,]*");

    /** A word with its quotes taken off, and where it stands in the line. */
    public record Word(String text, int start, int end) {}

    private final String line;
    private final List<List<Word>> commands = new ArrayList<>();
    private List<Word> command = new ArrayList<>();
    private int at;

    private ShellScript(String line) {
        this.line = line;
    }

    public static List<List<Word>> commands(String line) {
        ShellScript script = new ShellScript(line);
        script.read();
        return script.commands;
    }

    /** Every run of word characters, also within quotes and after {@code =}: for finding what a text may name. */
    public static List<String> fragments(String text) {
        return BETWEEN_WORDS.splitAsStream(text).filter(word -> !word.isEmpty()).toList();
    }

    /** A line with each path that starts with {@code ../} mapped, also one that follows {@code =} or a quote. */
    public static String withPathsOutside(String line, UnaryOperator<String> mapping) {
        return PATH_OUTSIDE.matcher(line).replaceAll(found -> {
            String mapped = mapping.apply(found.group());
            // Without a dot in front, a runtime would take a preload for a package.
            return Matcher.quoteReplacement(mapped.startsWith("../") ? mapped : "./" + mapped);
        });
    }

    public static String quote(String word) {
        return word.matches("[\\w./@:=,-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    private void read() {
        while (at < line.length()) {
            char next = line.charAt(at);
            if (next == '<' || next == '>' || line.startsWith("&>", at)) {
                skipWhile(character -> "<>& ".indexOf(character) >= 0);
                word();
            } else if (";&|()`\n".indexOf(next) >= 0) {
                endCommand();
                at++;
            } else if (next == '#') {
                skipWhile(character -> character != '\n');
            } else if (next <= ' ') {
                at++;
            } else {
                Word word = word();
                if (!(word.text().matches("\\d") && line.startsWith(">", at))) {
                    command.add(word);
                }
            }
        }
        endCommand();
    }

    private void skipWhile(IntPredicate skipped) {
        while (at < line.length() && skipped.test(line.charAt(at))) {
            at++;
        }
    }

    private Word word() {
        StringBuilder text = new StringBuilder();
        int start = at;
        char quote = 0;
        for (; at < line.length(); at++) {
            char next = line.charAt(at);
            if (quote == 0 && (next <= ' ' || ";&|()`<>".indexOf(next) >= 0)) {
                break;
            } else if (next == quote || (quote == 0 && (next == '"' || next == '\''))) {
                quote = quote == 0 ? next : 0;
            } else if (next == '\\' && quote != '\'' && escapesNext()) {
                text.append(line.charAt(++at));
            } else {
                text.append(next);
            }
        }
        return new Word(text.toString(), start, at);
    }

    /** Before a letter, a backslash is a path as Windows users write it. */
    private boolean escapesNext() {
        return at + 1 < line.length() && !Character.isLetterOrDigit(line.charAt(at + 1)) && line.charAt(at + 1) != '.';
    }

    private void endCommand() {
        if (!command.isEmpty()) {
            commands.add(command);
            command = new ArrayList<>();
        }
    }
}
