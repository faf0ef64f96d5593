package dev.islet.script;

import dev.islet.source.RepoPaths;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What some scripts run, following their calls of other scripts of the same manifest, also through wrappers. */
public final class ScriptWalk {
    private static final Set<String> SHELL_WORDS = Set.of("env", "exec", "export", "time");
    private static final Set<String> MANAGERS = Set.of("npm", "pnpm", "yarn", "bun");
    public static final Set<String> EXECUTORS = Set.of("npx", "pnpx", "bunx");
    private static final Set<String> MANAGER_COMMANDS = Set.of(
            "only-allow", "rebuild", "dlx", "install", "i", "ci", "add", "prune", "config", "workspace", "workspaces");
    private static final Pattern OTHER_PACKAGES =
            Pattern.compile("-[rFCw]|--(filter|recursive|dir|cwd|prefix|workspaces?|workspace-root)(=.*)?");
    private static final Set<String> SCRIPT_RUNNERS = Set.of("run-s", "run-p", "npm-run-all", "npm-run-all2");
    public static final Set<String> PREFIXES =
            Set.of("cross-env", "dotenv", "dotenvx", "env-cmd", "doppler", "infisical", "varlock");
    private static final Set<String> PREFIX_FLAGS_WITH_VALUE = Set.of("-e", "-f", "-v", "--file", "--environments");
    private static final int DEEPEST = 20;

    private final Map<String, String> all;
    private final Set<String> scripts = new LinkedHashSet<>();
    private final List<ProgramCall> calls = new ArrayList<>();
    private final Set<String> fragments = new LinkedHashSet<>();
    private final Set<List<String>> seen = new HashSet<>();
    private final Set<String> missingScripts = new LinkedHashSet<>();
    private boolean leavesPackage;
    private int depth;

    private ScriptWalk(Map<String, String> all) {
        this.all = all;
    }

    /** @param names the scripts to start from; those that the manifest lacks are passed over */
    public static ScriptWalk of(Map<String, String> all, Collection<String> names) {
        ScriptWalk walk = new ScriptWalk(all);
        names.forEach(name -> walk.script(name, List.of()));
        return walk;
    }

    /** A line that runs as if it were one of these scripts. */
    public static ScriptWalk ofLine(Map<String, String> all, String line) {
        ScriptWalk walk = new ScriptWalk(all);
        walk.line(line, List.of(), "");
        return walk;
    }

    private void script(String name, List<String> arguments) {
        String text = all.get(name);
        if (text != null
                && seen.add(Stream.concat(Stream.of(name), arguments.stream()).toList())) {
            scripts.add(name);
            line(text, arguments, "");
        }
    }

    private void scriptWithHooks(String name, List<String> arguments) {
        script("pre" + name, List.of());
        script(name, arguments);
        script("post" + name, List.of());
    }

    /** @param appended go to the last command, as in {@code pnpm with-env next start} */
    private void line(String text, List<String> appended, String startFolder) {
        fragments.addAll(ShellScript.fragments(text));
        List<ShellCommand> commands = depth < DEEPEST ? ShellScript.parse(text).commands() : List.of();
        String folder = startFolder;
        depth++;
        for (int i = 0; i < commands.size(); i++) {
            for (String substitution : commands.get(i).substitutions()) {
                line(substitution, List.of(), folder);
            }
            List<String> words = Stream.concat(
                            commands.get(i).texts().stream(),
                            i == commands.size() - 1 ? appended.stream() : Stream.of())
                    .toList();
            if (words.get(0).equals("cd") && words.size() > 1) {
                folder = RepoPaths.resolve(folder, words.get(1));
            }
            command(words, folder);
        }
        depth--;
    }

    private void command(List<String> written, String folder) {
        List<String> words = written.stream()
                .dropWhile(word -> SHELL_WORDS.contains(word) || ShellCommand.isAssignment(word))
                .toList();
        written.stream()
                .limit(written.size() - words.size())
                .filter(word -> word.startsWith("NODE_OPTIONS="))
                .forEach(options -> line("node " + options.substring(options.indexOf('=') + 1), List.of(), folder));
        if (words.isEmpty()) {
            return;
        }
        String program = words.get(0).replaceFirst(".*node_modules/\\.bin/", "");
        List<String> arguments = words.subList(1, words.size());
        if (EXECUTORS.contains(program)) {
            execute(arguments, folder);
        } else if (MANAGERS.contains(program)) {
            manager(program, arguments, folder);
        } else if (program.equals("node")
                && arguments.size() > 1
                && arguments.get(0).equals("--run")) {
            script(arguments.get(1), afterFlags(arguments.subList(2, arguments.size())));
        } else {
            calls.add(new ProgramCall(program, arguments, folder));
            unwrap(new ProgramCall(program, arguments, folder));
        }
    }

    private void execute(List<String> arguments, String folder) {
        List<String> words = afterFlags(arguments);
        // With a version, or told to go ahead, it downloads the tool.
        boolean downloads = arguments.contains("-y") || arguments.contains("--yes");
        if (!words.isEmpty()
                && !downloads
                && words.get(0).lastIndexOf('@') <= 0
                && !MANAGER_COMMANDS.contains(words.get(0))) {
            command(words, folder);
        }
    }

    private void manager(String manager, List<String> arguments, String folder) {
        List<String> words = afterFlags(arguments);
        String verb = words.isEmpty() ? "" : words.get(0);
        if (verb.equals("run") || verb.equals("run-script")) {
            words = afterFlags(words.subList(1, words.size()));
        }
        List<String> own = manager.equals("npm")
                ? arguments.stream().takeWhile(word -> !word.equals("--")).toList()
                : arguments.subList(0, arguments.size() - words.size());
        if (own.stream().anyMatch(OTHER_PACKAGES.asMatchPredicate()) || verb.startsWith("workspace")) {
            leavesPackage = true;
        } else if (verb.equals("exec") || verb.equals("x")) {
            execute(words.subList(1, words.size()), folder);
        } else if (words.isEmpty() || MANAGER_COMMANDS.contains(verb)) {
            return;
        } else if (all.containsKey(words.get(0)) && !(manager.equals("bun") && verb.equals("build"))) {
            leavesPackage |= !folder.isEmpty();
            List<String> rest = words.subList(1, words.size());
            scriptWithHooks(words.get(0), rest.stream().dropWhile("--"::equals).toList());
        } else if (manager.equals("bun")
                && (verb.equals("build")
                        || words.get(0).matches(".*[./].*")
                        || !own.stream().allMatch(Set.of("run", "--bun")::contains))) {
            calls.add(new ProgramCall(manager, arguments, folder));
        } else if (manager.equals("npm") && verb.startsWith("run")) {
            if (folder.isEmpty() && !arguments.contains("--if-present")) {
                missingScripts.add(words.get(0));
            }
        } else if (!manager.equals("npm")) {
            command(words, folder);
        }
    }

    /** Follows the commands and scripts that a program is given to run. */
    private void unwrap(ProgramCall call) {
        String program = call.program();
        List<String> arguments = call.arguments();
        if (SCRIPT_RUNNERS.contains(program)) {
            arguments.forEach(this::scriptsMatching);
        } else if (program.equals("concurrently") || program.equals("conc")) {
            for (String task : arguments) {
                if (task.matches("(npm|pnpm|yarn|bun|node):.*")) {
                    scriptsMatching(task.substring(task.indexOf(':') + 1));
                } else if (task.contains(" ")) {
                    line(task, List.of(), call.folder());
                }
            }
        } else if (PREFIXES.contains(program)) {
            int start = program.equals("cross-env") ? 0 : arguments.indexOf("--") + 1;
            while (start < arguments.size() && arguments.get(start).startsWith("-")) {
                start += PREFIX_FLAGS_WITH_VALUE.contains(arguments.get(start)) ? 2 : 1;
            }
            command(arguments.subList(Math.min(start, arguments.size()), arguments.size()), call.folder());
        } else if (program.equals("cross-env-shell")) {
            line(String.join(" ", arguments), List.of(), call.folder());
        } else if (program.equals("sh") || program.equals("bash") || program.equals("nodemon")) {
            call.valuesOf(Set.of("-c", "--exec", "-x")).forEach(inner -> line(inner, List.of(), call.folder()));
        }
    }

    private void scriptsMatching(String task) {
        scriptsNamed(all, task.split(" ", 2)[0]).forEach(name -> scriptWithHooks(name, List.of()));
    }

    /** The scripts that a name, or a pattern such as {@code build:*}, stands for. */
    static Stream<String> scriptsNamed(Map<String, String> all, String pattern) {
        int star = pattern.indexOf('*');
        return all.keySet().stream()
                .filter(name -> star > 0 ? name.startsWith(pattern.substring(0, star)) : name.equals(pattern));
    }

    private static List<String> afterFlags(List<String> words) {
        return words.stream().dropWhile(word -> word.startsWith("-")).toList();
    }

    /** The scripts reached, those at the start included. */
    public Set<String> scripts() {
        return scripts;
    }

    /** In the order in which they run. A wrapper comes before what it wraps; package managers aren't among them. */
    public List<ProgramCall> calls() {
        return calls;
    }

    /** The programs that some package must bring. */
    public List<String> programs() {
        return calls.stream()
                .filter(call -> !call.needsNoPackage())
                .map(ProgramCall::program)
                .toList();
    }

    /** Those that npm is told to run and the manifest lacks. Other managers would take the name for a program's. */
    public Set<String> missingScripts() {
        return missingScripts;
    }

    /** See {@link ShellScript#fragments}. */
    public Set<String> fragments() {
        return fragments;
    }

    /** Whether a package manager is told to run something in another package. */
    public boolean leavesPackage() {
        return leavesPackage;
    }
}
