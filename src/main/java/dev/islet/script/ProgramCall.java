package dev.islet.script;

import dev.islet.source.RepoPaths;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One program that a script runs.
 *
 * @param folder where it runs, from the package's folder
 */
public record ProgramCall(String program, List<String> arguments, String folder) {
    private static final Set<String> SYSTEM =
            Set.of(("node node-gyp sh bash echo printf true false exit test [ [[ : date dirname basename"
                            + " cd cp mv rm ln mkdir chmod cat touch sed grep find tar curl wget git make python python3 export set"
                            + " . source sleep ls pwd tee xargs bun deno hostname nproc uname which realpath head tail cut tr awk")
                    .split(" "));
    /** They run sources as they are. */
    public static final Set<String> SOURCE_RUNNERS =
            Set.of("tsx ts-node ts-node-esm ts-node-dev tsnd nodemon babel-node vite-node jiti esno".split(" "));

    private static final Set<String> RUNTIMES = Stream.concat(
                    SOURCE_RUNNERS.stream(), Stream.of("node", "bun", "pm2-runtime"))
            .collect(Collectors.toSet());
    private static final Set<String> PRELOADS =
            Set.of("-r", "--require", "--import", "--loader", "--experimental-loader", "--preload");
    private static final Set<String> OTHER_FLAGS_WITH_VALUE = Set.of(
            "--env-file",
            "--env-file-if-exists",
            "-C",
            "--conditions",
            "--tsconfig",
            "--project",
            "-P",
            "--config",
            "--ext",
            "--extensions",
            "--ignore",
            "--port");
    private static final Set<String> RUN_NO_FILE =
            Set.of("-e", "--eval", "-p", "--print", "--test", "--filter", "--cwd", "--exec", "-x");
    private static final Set<String> VERBS = Set.of("run", "watch", "start");
    private static final Set<String> BUN_COMMANDS = Set.of("build", "install", "test", "pm", "add");

    /** Whether it is there without any package, or is a file of the package itself. */
    public boolean needsNoPackage() {
        return SYSTEM.contains(program) || program.contains("/") || program.contains("$");
    }

    /** The JavaScript or TypeScript file that a runtime is told to run, from the package's folder. */
    public Optional<String> entry() {
        boolean runsNoFile =
                arguments.stream().takeWhile(word -> word.startsWith("-")).anyMatch(RUN_NO_FILE::contains)
                        || (program.equals("bun") && BUN_COMMANDS.contains(subcommand()));
        return IntStream.range(0, RUNTIMES.contains(program) && !runsNoFile ? arguments.size() : 0)
                .filter(i -> !arguments.get(i).startsWith("-") && (i == 0 || !takesValue(arguments.get(i - 1))))
                .mapToObj(arguments::get)
                .filter(word -> program.equals("node") || !VERBS.contains(word))
                .findFirst()
                .filter(word -> !word.contains("node_modules/") && !word.contains("$") && !word.startsWith("/"))
                .map(word -> RepoPaths.resolve(folder, word));
    }

    private boolean takesValue(String flag) {
        return PRELOADS.contains(flag)
                || OTHER_FLAGS_WITH_VALUE.contains(flag)
                || (program.equals("nodemon") && (flag.equals("--watch") || flag.equals("-w")));
    }

    /** The modules that a runtime loads before its entry, as they are written. */
    public List<String> preloads() {
        return RUNTIMES.contains(program) ? valuesOf(PRELOADS) : List.of();
    }

    /** Those under which its runtime reads a package's {@code exports}, besides Node's own. */
    public Set<String> conditions() {
        Set<String> conditions = new HashSet<>(valuesOf(Set.of("-C", "--conditions")));
        if (program.equals("bun")) {
            conditions.add("bun");
        }
        return conditions;
    }

    /** {@code node} or {@code bun}, for a line that needs no package manager. */
    public static String runtimeOf(String line) {
        return ScriptWalk.ofLine(Map.of(), line).calls().stream()
                        .anyMatch(call -> call.program().equals("bun"))
                ? "bun"
                : "node";
    }

    /** The values of these flags, whether they follow a space or an equals sign. */
    public List<String> valuesOf(Set<String> flags) {
        List<String> values = new ArrayList<>();
        for (int i = 0; i < arguments.size(); i++) {
            String[] parts = arguments.get(i).split("=", 2);
            if (flags.contains(parts[0]) && (parts.length == 2 || i + 1 < arguments.size())) {
                values.add(parts.length == 2 ? parts[1] : arguments.get(i + 1));
            }
        }
        return values;
    }

    /** The first argument that is no flag; empty if there is none. */
    public String subcommand() {
        return arguments.stream()
                .filter(word -> !word.startsWith("-"))
                .findFirst()
                .orElse("");
    }
}
