package dev.islet.script;

import dev.islet.script.ShellCommand.Operator;
import dev.islet.script.ShellCommand.Word;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;

/** Parses one shell line. It expands nothing, and takes any text: a line with a syntax error is the shell's to report. */
final class ShellParser {
    private static final String ENDS_A_WORD = ";&|()<>";
    private static final Set<String> OPEN_A_BLOCK = Set.of("if", "while", "until", "for", "case", "{");
    private static final Set<String> CLOSE_A_BLOCK = Set.of("fi", "done", "esac", "}");
    private static final Set<String> WITHIN_A_BLOCK = Set.of("then", "else", "elif", "do", "!");
    /** The words after these are values, not a command. */
    private static final Set<String> HEADS = Set.of("for", "case");

    private final String line;
    private final List<ShellCommand> commands = new ArrayList<>();
    private final List<Integer> ands = new ArrayList<>();
    private final Deque<String> blocks = new ArrayDeque<>();
    private final List<Word> words = new ArrayList<>();
    private final List<String> substitutions = new ArrayList<>();
    private Operator preceding = Operator.SEQUENCE;
    private boolean inHead;
    private boolean writesFile;
    private int end;
    private int at;

    ShellParser(String line) {
        this.line = line;
    }

    ShellScript parse() {
        while (at < line.length()) {
            char next = line.charAt(at);
            if (next == '<' || next == '>' || line.startsWith("&>", at)) {
                redirection();
            } else if (ENDS_A_WORD.indexOf(next) >= 0 || (next == '\n' && !awaitsCommand())) {
                operator(next);
            } else if (next == '#') {
                skipWhile(character -> character != '\n');
            } else if (next <= ' ') {
                at++;
            } else if (line.startsWith("\\\n", at) || line.startsWith("\\\r\n", at)) {
                at = line.indexOf('\n', at) + 1;
            } else {
                add(word());
            }
        }
        endCommand(Operator.SEQUENCE);
        return new ShellScript(line, List.copyOf(commands), List.copyOf(ands));
    }

    /** A line may break after {@code &&} or a pipe. */
    private boolean awaitsCommand() {
        return words.isEmpty() && preceding != Operator.SEQUENCE;
    }

    private void redirection() {
        int start = at;
        skipWhile(character -> "<>& ".indexOf(character) >= 0);
        String operator = line.substring(start, at).strip();
        boolean discards = word().text().equals("/dev/null");
        writesFile |= operator.endsWith(">") && !discards;
        end = at;
    }

    private void operator(char first) {
        boolean doubled = line.startsWith("&&", at) || line.startsWith("||", at);
        endCommand(
                switch (first) {
                    case '&' -> doubled ? Operator.AND : Operator.BACKGROUND;
                    case '|' -> doubled ? Operator.OR : Operator.PIPE;
                    default -> Operator.SEQUENCE;
                });
        if (first == '(') {
            blocks.push("(");
        } else if (first == ')' && "(".equals(blocks.peek())) {
            blocks.pop();
        } else if (preceding == Operator.AND && blocks.isEmpty()) {
            ands.add(at);
        }
        at += doubled ? 2 : 1;
    }

    private void add(Word word) {
        String keyword = words.isEmpty() && !inHead ? line.substring(word.start(), word.end()) : "";
        boolean isDescriptor = word.text().matches("\\d") && line.startsWith(">", at);
        if (OPEN_A_BLOCK.contains(keyword)) {
            blocks.push(keyword);
            inHead = HEADS.contains(keyword);
        } else if (CLOSE_A_BLOCK.contains(keyword)) {
            blocks.poll();
        } else if (!WITHIN_A_BLOCK.contains(keyword) && !inHead && !isDescriptor) {
            words.add(word);
            end = at;
        }
    }

    private void endCommand(Operator following) {
        if (!words.isEmpty()) {
            commands.add(new ShellCommand(
                    List.copyOf(words),
                    end,
                    preceding,
                    following,
                    !blocks.isEmpty(),
                    writesFile,
                    List.copyOf(substitutions)));
            substitutions.clear();
        }
        words.clear();
        preceding = following;
        inHead = false;
        writesFile = false;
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
        while (at < line.length()) {
            char next = line.charAt(at);
            if (quote == 0 && (next <= ' ' || ENDS_A_WORD.indexOf(next) >= 0)) {
                break;
            } else if (next == quote || (quote == 0 && (next == '"' || next == '\''))) {
                quote = quote == 0 ? next : 0;
                at++;
            } else if (quote != '\'' && (next == '`' || line.startsWith("$(", at) || line.startsWith("${", at))) {
                text.append(expansion());
            } else {
                at += next == '\\' && quote != '\'' && escapesNext() ? 1 : 0;
                text.append(line.charAt(at++));
            }
        }
        return new Word(text.toString(), start, at);
    }

    /** Passes over {@code $(…)}, {@code ${…}} or backticks, and gives them as written. */
    private String expansion() {
        int start = at;
        int inner = start + (line.charAt(start) == '`' ? 1 : 2);
        char opening = line.charAt(inner - 1);
        char closing = opening == '(' ? ')' : opening == '{' ? '}' : opening;
        int depth = 1;
        for (at = inner; at < line.length() && depth > 0; at++) {
            depth += line.charAt(at) == closing ? -1 : line.charAt(at) == opening ? 1 : 0;
        }
        if (depth == 0 && opening != '{' && !line.startsWith("$((", start)) {
            substitutions.add(line.substring(inner, at - 1));
        }
        return line.substring(start, at);
    }

    /** Before a letter, a backslash is a path as Windows users write it. */
    private boolean escapesNext() {
        return at + 1 < line.length() && !Character.isLetterOrDigit(line.charAt(at + 1)) && line.charAt(at + 1) != '.';
    }
}
