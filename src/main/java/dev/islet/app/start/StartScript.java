package dev.islet.app.start;

import dev.islet.script.ProgramCall;
import dev.islet.script.ScriptWalk;
import dev.islet.script.ShellCommand;
import dev.islet.script.ShellScript;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A package's {@code start} script.
 *
 * @param program the first one that it runs
 * @param file what it runs, from the package's folder, if it is one plain call of a runtime
 */
public record StartScript(String command, String program, Optional<String> file) {
    public static Optional<StartScript> of(Map<String, String> scripts) {
        String command = scripts.getOrDefault("start", "").strip();
        List<ShellCommand> commands = ShellScript.parse(command).commands();
        List<ProgramCall> calls = ScriptWalk.ofLine(scripts, command).calls();
        Optional<String> file = calls.size() == 1 && commands.size() == 1
                ? calls.get(0).entry().filter(path -> !path.isEmpty())
                : Optional.empty();
        return commands.stream()
                .map(ShellCommand::program)
                .filter(program -> !program.isEmpty())
                .findFirst()
                .map(program -> new StartScript(command, program, file));
    }
}
