package dev.islet.app.start;

import dev.islet.script.ShellCommand;
import dev.islet.script.ShellCommand.Operator;
import dev.islet.script.ShellScript;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A shell line as the arguments of one process, in such a way that the program itself gets the signals.
 *
 * @param variables those that the line sets for its program
 */
public record ProcessCommand(List<String> arguments, Map<String, String> variables) {
    public static final String SHELL = "/bin/sh";
    private static final Pattern EXPANDS = Pattern.compile("[$`*?~\\[<>&|;()#\n]");

    public static ProcessCommand of(String line) {
        List<ShellCommand> commands = ShellScript.parse(line).commands();
        ShellCommand last = commands.isEmpty() ? null : commands.get(commands.size() - 1);
        if (last == null || last.program().isEmpty() || last.program().equals("exec")) {
            return inShell(line);
        }
        List<ShellCommand.Word> call = last.call();
        if (!EXPANDS.matcher(line).find()) {
            Map<String, String> variables = new LinkedHashMap<>();
            last.texts().stream()
                    .takeWhile(ShellCommand::isAssignment)
                    .map(word -> word.split("=", 2))
                    .forEach(assignment -> variables.put(assignment[0], assignment[1]));
            return new ProcessCommand(call.stream().map(ShellCommand.Word::text).toList(), variables);
        }
        // A shell passes no signal on, so it makes way for the last command, unless it still has work after that.
        boolean endsTheLine = !last.nested()
                && last.following() == Operator.SEQUENCE
                && last.preceding() != Operator.PIPE
                && last.preceding() != Operator.BACKGROUND;
        int at = call.get(0).start();
        return inShell(endsTheLine ? line.substring(0, at) + "exec " + line.substring(at) : line);
    }

    private static ProcessCommand inShell(String line) {
        return new ProcessCommand(List.of(SHELL, "-c", line), Map.of());
    }

    public String program() {
        return arguments.get(0);
    }

    /** With these words in place of the program's name. */
    public ProcessCommand startedBy(String... words) {
        return new ProcessCommand(
                Stream.concat(Stream.of(words), arguments.stream().skip(1)).toList(), variables);
    }
}
