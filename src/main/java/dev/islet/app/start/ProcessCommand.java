package dev.islet.app.start;

import dev.islet.script.ShellScript;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
    private static final Pattern ASSIGNMENT = Pattern.compile("(?s)\\w+=.*");

    public static ProcessCommand of(String line) {
        List<List<ShellScript.Word>> commands = ShellScript.commands(line);
        List<ShellScript.Word> last = commands.isEmpty() ? List.of() : commands.get(commands.size() - 1);
        List<ShellScript.Word> call = last.stream()
                .dropWhile(word -> ASSIGNMENT.matcher(word.text()).matches())
                .toList();
        if (call.isEmpty() || call.get(0).text().equals("exec")) {
            return inShell(line);
        }
        if (!EXPANDS.matcher(line).find()) {
            Map<String, String> variables = new LinkedHashMap<>();
            last.subList(0, last.size() - call.size()).stream()
                    .map(word -> word.text().split("=", 2))
                    .forEach(assignment -> variables.put(assignment[0], assignment[1]));
            return new ProcessCommand(call.stream().map(ShellScript.Word::text).toList(), variables);
        }
        // A shell passes no signal on, so it makes way for the last command, unless it still has work after that.
        boolean endsTheLine = line.substring(0, last.get(0).start()).matches("(?s)(.*(&&|\\|\\||[;\n]))?\\s*")
                && line.substring(call.get(call.size() - 1).end()).matches("(\\s*\\d?>&?\\s*[\\w./-]+)*\\s*")
                && !Set.of("fi", "done", "esac", "}").contains(call.get(0).text());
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
