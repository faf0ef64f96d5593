package dev.islet.app.start;

import dev.islet.app.framework.SelfContained;
import dev.islet.javascript.FileKind;
import dev.islet.script.ProgramCall;
import dev.islet.script.ScriptWalk;
import dev.islet.script.ShellCommand;
import dev.islet.script.ShellCommand.Word;
import dev.islet.script.ShellScript;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rewrites a line of a package's scripts so that it needs no package manager: the scripts that it calls are written out. */
public final class DirectLine {
    private static final Set<String> MANAGERS = Set.of("npm", "pnpm", "yarn");

    private static final Set<String> QUIET = Set.of("-s", "--silent", "--if-present", "--no-install", "--no", "--");
    private static final int DEEPEST = 20;

    private final Map<String, String> scripts;

    private DirectLine(Map<String, String> scripts) {
        this.scripts = scripts;
    }

    /** Empty if the line still needs a manager, for example to run another package's script. */
    public static Optional<String> of(Map<String, String> scripts, String line) {
        String direct = new DirectLine(scripts).rewrite(line, 0);
        ScriptWalk walk = ScriptWalk.ofLine(scripts, direct);
        return Optional.of(direct)
                .filter(any -> !callsManager(direct) && walk.scripts().isEmpty() && !walk.leavesPackage());
    }

    /** A line that runs in a folder below the one where it is given. */
    public static String entering(String folder, String line) {
        return folder.isEmpty()
                ? line
                : "cd " + ShellScript.quote(folder.startsWith("-") ? "./" + folder : folder) + " && " + line;
    }

    /** A line whose every command, and whose own text, sees these variables. */
    public static String withVariables(Map<String, String> variables, String line) {
        String assignments = variables.entrySet().stream()
                .map(variable -> variable.getKey() + "=" + ShellScript.quote(variable.getValue()) + " ")
                .collect(Collectors.joining());
        return variables.isEmpty() || (ShellScript.parse(line).isSimple() && !line.contains("$"))
                ? assignments + line
                : "export " + assignments + "&& " + line;
    }

    /** The same line without the restarts on changed files that serve development. */
    static String withoutWatching(String line) {
        return eachCommand(line, (words, last) -> {
            int at = programOf(words);
            ProgramCall call = new ProgramCall(
                    textAt(words, at),
                    words.stream().skip(at + 1L).map(Word::text).toList(),
                    "");
            Optional<String> executed =
                    call.valuesOf(Set.of("--exec", "-x")).stream().findFirst();
            // One that takes its program from its own settings stays a watcher, and so no start command.
            if (StartLine.WATCHERS.contains(call.program())
                    && (executed.isPresent() || call.entry().isPresent())) {
                String runner = executed.orElse(
                        call.entry().filter(FileKind.TYPESCRIPT::matches).isPresent() ? "ts-node" : "node");
                return span(line, words, 0, at) + " " + runner
                        + call.preloads().stream()
                                .map(module -> " --require " + ShellScript.quote(module))
                                .collect(Collectors.joining())
                        + call.entry()
                                .map(file -> " " + ShellScript.quote(file))
                                .orElse("");
            }
            return IntStream.range(0, words.size())
                    .filter(i -> !StartLine.watches(call) || !textAt(words, i).matches("watch|--(watch|hot)\\b.*"))
                    .mapToObj(i -> span(line, words, i, i + 1))
                    .collect(Collectors.joining(" "));
        });
    }

    private static boolean callsManager(String line) {
        return ShellScript.parse(line).commands().stream()
                .anyMatch(command -> MANAGERS.contains(textAt(command.words(), programOf(command.words())))
                        || command.substitutions().stream()
                                .flatMap(inner -> ShellScript.fragments(inner).stream())
                                .anyMatch(MANAGERS::contains));
    }

    /** A script with the hook that runs before it. The one after a server never runs. */
    public static String withPreHook(Map<String, String> scripts, String name) {
        String hook = scripts.getOrDefault("pre" + name, "").strip();
        return (hook.isEmpty() ? "" : grouped(hook) + " && ")
                + scripts.getOrDefault(name, "").strip();
    }

    /** The line with a framework's server in place of its production command, on the same port and host. */
    public static String withServer(String line, SelfContained output) {
        return eachCommand(line, (words, last) -> {
            int at = programOf(words);
            if (!output.standsInFor().contains(textAt(words, at) + " " + textAt(words, at + 1))) {
                return span(line, words, 0, words.size());
            }
            StringBuilder variables = new StringBuilder();
            for (int i = at + 2; i < words.size(); i++) {
                String[] flag = span(line, words, i, i + 1).split("=", 2);
                String variable = Map.of("-p", "PORT", "--port", "PORT", "-H", "HOSTNAME", "--hostname", "HOSTNAME")
                        .get(flag[0]);
                if (variable != null) {
                    variables.append(
                            variable + "=" + (flag.length > 1 ? flag[1] : span(line, words, i + 1, i + 2)) + " ");
                }
            }
            boolean wrapped = !variables.isEmpty() && isWrapped(words, at);
            return span(line, words, 0, at) + (wrapped ? " env " : " ") + variables + "node "
                    + ShellScript.quote(output.server());
        });
    }

    private String rewrite(String line, int depth) {
        return depth > DEEPEST
                ? line
                : eachCommand(line, (words, last) -> {
                    int at = programOf(words);
                    String before = span(line, words, 0, at).replaceFirst("^cross-env( |$)", "");
                    String command = unwrapped(line, words, at, depth);
                    if (!ShellScript.parse(command).isSimple() && !before.isEmpty()) {
                        return before + " sh -c " + ShellScript.quote(command);
                    }
                    boolean assigns = isWrapped(words, at) && !before.isEmpty() && ShellCommand.isAssignment(command);
                    return before + (assigns ? " env " : " ") + (last ? command : grouped(command));
                });
    }

    /** A simple command from its program on, without the manager that runs it. */
    private String unwrapped(String line, List<Word> words, int at, int depth) {
        String program = textAt(words, at);
        int verb = afterQuietFlags(words, at + 1);
        int name = Set.of("run", "run-script", "--run").contains(textAt(words, verb))
                ? afterQuietFlags(words, verb + 1)
                : verb;
        boolean runsScripts = MANAGERS.contains(program)
                || program.equals("bun")
                || (program.equals("node") && textAt(words, verb).equals("--run"));
        if (runsScripts && scripts.containsKey(textAt(words, name))) {
            String arguments = span(line, words, afterQuietFlags(words, name + 1), words.size());
            return rewrite((withPreHook(scripts, textAt(words, name)) + " " + arguments).strip(), depth + 1);
        }
        int from = at;
        if (ScriptWalk.EXECUTORS.contains(program)) {
            from = verb;
        } else if (MANAGERS.contains(program) && textAt(words, verb).equals("exec")) {
            from = afterQuietFlags(words, verb + 1);
        } else if (MANAGERS.contains(program) && !program.equals("npm")) {
            from = name;
        }
        boolean isProgram = textAt(words, from).matches("\\w[\\w.-]*")
                && !textAt(words, from).matches("workspaces?|dlx|install");
        return span(line, words, isProgram ? from : at, words.size());
    }

    private static String eachCommand(String line, BiFunction<List<Word>, Boolean, String> change) {
        return ShellScript.parse(line)
                .withWords(command -> change.apply(
                                command.words(), line.substring(command.end()).isBlank())
                        .strip());
    }

    /** Where the program stands that variables, or a wrapper such as {@code dotenv --}, are for. */
    private static int programOf(List<Word> words) {
        int at = 0;
        while (ShellCommand.isAssignment(textAt(words, at)) || textAt(words, at).matches("cross-env|env|exec")) {
            at++;
        }
        int dashes = words.stream().map(Word::text).toList().indexOf("--");
        return ScriptWalk.PREFIXES.contains(textAt(words, at)) && dashes > at ? dashes + 1 : at;
    }

    private static boolean isWrapped(List<Word> words, int at) {
        return at > 0 && Set.of("--", "exec").contains(textAt(words, at - 1));
    }

    private static int afterQuietFlags(List<Word> words, int from) {
        return QUIET.contains(textAt(words, from)) ? afterQuietFlags(words, from + 1) : from;
    }

    private static String textAt(List<Word> words, int index) {
        return index < words.size() ? words.get(index).text() : "";
    }

    /** Some words as they are written. */
    private static String span(String line, List<Word> words, int from, int to) {
        int end = Math.min(to, words.size());
        return from < end
                ? line.substring(words.get(from).start(), words.get(end - 1).end())
                : "";
    }

    /** A manager runs each script in a shell of its own, so a {@code cd} in it doesn't last. */
    private static String grouped(String line) {
        return ShellScript.parse(line).isSimple() ? line : "(" + line + ")";
    }
}
