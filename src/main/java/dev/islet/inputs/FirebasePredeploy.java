package dev.islet.inputs;

import dev.islet.document.Json;
import dev.islet.script.ShellCommand;
import dev.islet.script.ShellScript;
import dev.islet.source.Reachable;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The {@code predeploy} lines of the codebase in firebase.json that a package is, without the commands that make nothing new.
 *
 * @param folder that of one firebase.json
 */
public record FirebasePredeploy(Workspace workspace, Project target, boolean hasOwnBuild, String folder) {
    private static final Pattern ISLET = Pattern.compile("(.*/)?(islet|isolate(-package)?)(@.*)?");
    private static final Pattern MAKES_NOTHING =
            Pattern.compile("((es)?lint|test|typecheck|jest|vitest|clean|install|ci|i)([:@].*)?");
    private static final Set<String> MANAGERS =
            Set.of("npm", "pnpm", "yarn", "bun", "npx", "pnpx", "bunx", "corepack", "cross-env");
    private static final Set<String> VERBS = Set.of("run", "run-script", "exec");
    private static final Set<String> FLAGS_WITH_VALUE =
            Set.of("--prefix", "-C", "--dir", "--cwd", "--filter", "-F", "--workspace", "workspace");
    private static final Set<String> TASK_RUNNERS = Set.of("turbo", "nx", "lerna", "rush", "workspaces");
    private static final Set<String> SHELL_STATE =
            Set.of("", "cd", "export", "set", "test", "[", "echo", "printf", "true", "exit", ".", "source");

    /**
     * @param folder that of firebase.json, where it runs
     * @param precedesBuild whether it stands before the command that builds the package
     */
    public record Line(String folder, String command, boolean precedesBuild) {}

    private enum Role {
        WORK,
        /** It builds what a task builds already. */
        REPEATS_BUILD,
        /** It lints, tests, installs or calls Islet. */
        IDLE,
        /** Other commands may depend on it, as on {@code cd}. */
        SHELL
    }

    /** @param hasOwnBuild whether a task builds the package already */
    public static List<Line> of(Workspace workspace, Project target, boolean hasOwnBuild) {
        String own = workspace.pathOf(target.dir());
        List<Line> lines = new ArrayList<>();
        for (String above : RepoPaths.upwardsFrom(own)) {
            List<ShellScript> written = workspace.documents().config(RepoPaths.child(above, "firebase.json")).stream()
                    .flatMap(config -> FirebaseConfig.codebases(config).stream())
                    .filter(codebase -> RepoPaths.resolve(above, FirebaseConfig.source(codebase))
                            .equals(own))
                    .flatMap(codebase -> Json.strings(codebase.path("predeploy")).stream())
                    .map(line -> ShellScript.parse(line.replaceAll("%(RESOURCE_DIR|PROJECT_DIR)%", "\\$$1")))
                    .toList();
            new FirebasePredeploy(workspace, target, hasOwnBuild, above).split(written, lines);
        }
        return lines;
    }

    /** A line such as {@code rm -rf lib && npm run build && cp a lib} becomes one line before the build and one after it. */
    private void split(List<ShellScript> written, List<Line> lines) {
        boolean buildIsAhead =
                written.stream().anyMatch(script -> rolesIn(script).containsValue(Role.REPEATS_BUILD));
        for (ShellScript script : written) {
            Map<ShellCommand, Role> roles = rolesIn(script);
            Map<Boolean, Set<ShellCommand>> work = new LinkedHashMap<>();
            for (ShellCommand command : script.commands()) {
                buildIsAhead &= roles.get(command) != Role.REPEATS_BUILD;
                if (roles.get(command) == Role.WORK) {
                    work.computeIfAbsent(buildIsAhead, any -> new HashSet<>()).add(command);
                }
            }
            work.forEach((precedesBuild, kept) -> lines.add(new Line(
                    folder,
                    script.skipping(command -> !kept.contains(command) && roles.get(command) != Role.SHELL),
                    precedesBuild)));
        }
    }

    private Map<ShellCommand, Role> rolesIn(ShellScript script) {
        Map<ShellCommand, Role> roles = new HashMap<>();
        String workingDir = folder;
        for (ShellCommand command : script.commands()) {
            List<String> words =
                    command.call().stream().map(ShellCommand.Word::text).toList();
            if (command.program().equals("cd") && words.size() > 1) {
                workingDir = pathOf(workingDir, words.get(1));
            }
            roles.put(
                    command,
                    SHELL_STATE.contains(command.program()) && !command.writesFile()
                            ? Role.SHELL
                            : roleOf(words, workingDir));
        }
        return roles;
    }

    private Role roleOf(List<String> words, String workingDir) {
        List<String> call = withoutManager(words);
        String first = call.isEmpty() ? "install" : RepoPaths.name(call.get(0));
        List<String> tasks = TASK_RUNNERS.contains(first) ? call : List.of(first);
        boolean builds =
                tasks.stream().anyMatch(task -> task.equals("build") || (tasks.size() > 1 && task.endsWith(":build")));
        if (builds || String.join(" ", call).equals(target.scripts().get("build"))) {
            return hasOwnBuild && !namesAnotherPackage(words, workingDir) ? Role.REPEATS_BUILD : Role.WORK;
        }
        return words.stream().anyMatch(ISLET.asMatchPredicate())
                        || tasks.stream().anyMatch(MAKES_NOTHING.asMatchPredicate())
                ? Role.IDLE
                : Role.WORK;
    }

    /** From the script or program on that a package manager is told to run. */
    private static List<String> withoutManager(List<String> words) {
        int at = 0;
        while (at < words.size() && MANAGERS.contains(words.get(0))) {
            String word = words.get(at);
            if (FLAGS_WITH_VALUE.contains(word)
                    || (word.equals("-w") && words.get(0).equals("npm"))) {
                at += 2;
            } else if (MANAGERS.contains(word)
                    || VERBS.contains(word)
                    || word.startsWith("-")
                    || ShellCommand.isAssignment(word)) {
                at++;
            } else {
                break;
            }
        }
        return words.subList(Math.min(at, words.size()), words.size());
    }

    /** The target's own dependencies are built anyway. */
    private boolean namesAnotherPackage(List<String> words, String workingDir) {
        Set<Project> built = Reachable.from(List.of(target), own -> workspace.declaredDependenciesOf(own).stream());
        return Stream.concat(
                        Stream.of("."), words.stream().skip(1).flatMap(word -> ShellScript.fragments(word).stream()))
                .flatMap(word -> workspace
                        .named(word)
                        .or(() -> workspace.at(RepoPaths.relative(workspace.root(), pathOf(workingDir, word))))
                        .stream())
                .anyMatch(project -> !project.dir().isEmpty() && !built.contains(project));
    }

    private String pathOf(String workingDir, String word) {
        return word.contains("RESOURCE_DIR")
                ? workspace.pathOf(target.dir())
                : RepoPaths.resolve(
                        word.contains("PROJECT_DIR") ? folder : workingDir,
                        word.replaceFirst("\\$\\{?PROJECT_DIR}?", ""));
    }
}
