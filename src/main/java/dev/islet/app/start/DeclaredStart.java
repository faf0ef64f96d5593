package dev.islet.app.start;

import dev.islet.javascript.ModuleLoader;
import dev.islet.script.ShellCommand;
import dev.islet.script.ShellScript;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The start commands that a package's Procfile and Dockerfile declare, as scripts of that package would have them. */
public final class DeclaredStart {
    public static final String PROCFILE = "Procfile";
    private static final Pattern PROCESS = Pattern.compile("(?m)^(\\s*[\\w-]+:[ \\t]*)(\\S.*?)\\s*$");
    static final Set<String> MANAGERS = Set.of("npm", "pnpm", "yarn", "bun");
    static final Set<String> NAMES_A_PACKAGE =
            Set.of("-w", "--workspace", "workspace", "-F", "--filter", "-C", "--dir", "--cwd", "--prefix");
    private static final Set<String> INIT_PROCESSES = Set.of("tini", "dumb-init", "exec");

    private final Workspace workspace;
    private final SourceTree tree;
    private final Project target;
    private final String base;

    /** @param tree the repository after its build */
    public DeclaredStart(Workspace workspace, SourceTree tree, Project target) {
        this.workspace = workspace;
        this.tree = tree;
        this.target = target;
        this.base = workspace.pathOf(target.dir());
    }

    /** Its {@code web} process, or its only one that isn't a release's. */
    Optional<String> ofProcfile() {
        Map<String, String> processes = new HashMap<>();
        workspace
                .documents()
                .text(RepoPaths.child(base, PROCFILE))
                .ifPresent(text -> PROCESS.matcher(text)
                        .results()
                        .forEach(line -> processes.put(line.group(1).strip(), line.group(2))));
        processes.remove("release:");
        return Optional.ofNullable(processes.get("web:"))
                .or(() -> processes.values().stream()
                        .filter(any -> processes.size() == 1)
                        .findFirst())
                .map(this::inOwnFolder);
    }

    /** A Procfile's text with each command as it must read in an artifact that has the target at this place. */
    public String relocatedProcfile(String text, String place) {
        return PROCESS.matcher(text)
                .replaceAll(line -> Matcher.quoteReplacement(line.group(1)
                        + DirectLine.entering(place, inOwnFolder(line.group(2)))
                        + line.group().substring(line.end(2) - line.start())));
    }

    Optional<String> ofDockerfile() {
        return TargetDockerfile.of(workspace, target)
                .flatMap(TargetDockerfile::command)
                .map(this::inOwnFolder);
    }

    /** Such a line may be written for the monorepo's root, or for the folders of an image. */
    private String inOwnFolder(String line) {
        ShellScript script = ShellScript.parse(line);
        return script.withWords(command -> inOwnFolder(command, line)).replaceFirst("^true *&& *", "");
    }

    private String inOwnFolder(ShellCommand command, String line) {
        List<ShellCommand.Word> words = command.words();
        List<String> texts = command.texts();
        if (texts.size() == 2 && texts.get(0).equals("cd") && isTarget(texts.get(1))) {
            return "true";
        }
        boolean ofManager = MANAGERS.contains(command.program());
        List<String> kept = new ArrayList<>();
        for (int i = 0; i < texts.size(); i++) {
            String[] flag = texts.get(i).split("=", 2);
            String value = flag.length == 2 ? flag[1] : i + 1 < texts.size() ? texts.get(i + 1) : "";
            if (ofManager && NAMES_A_PACKAGE.contains(flag[0]) && isTarget(value)) {
                i += flag.length == 2 ? 0 : 1;
            } else if (!kept.isEmpty()
                    || !(INIT_PROCESSES.contains(RepoPaths.name(texts.get(i)))
                            || texts.get(i).equals("--"))) {
                kept.add(ownPath(texts.get(i))
                        .map(ShellScript::quote)
                        .orElse(line.substring(
                                words.get(i).start(), words.get(i).end())));
            }
        }
        return String.join(" ", kept);
    }

    private boolean isTarget(String word) {
        return !target.dir().isEmpty()
                && (word.equals(target.name()) || ("/" + RepoPaths.normalize(word)).endsWith("/" + target.dir()));
    }

    /** The longest end of a path that the package has, if that isn't the whole path. */
    private Optional<String> ownPath(String word) {
        if (!word.matches("[\\w@./-]*/[\\w@./-]+") || word.startsWith("-") || has(word)) {
            return Optional.empty();
        }
        for (int slash = word.indexOf('/'); slash >= 0; slash = word.indexOf('/', slash + 1)) {
            if (has(word.substring(slash + 1)) || (!target.dir().isEmpty() && isTarget(word.substring(0, slash)))) {
                return Optional.of("./" + word.substring(slash + 1));
            }
        }
        return Optional.empty();
    }

    private boolean has(String path) {
        return !path.startsWith("/")
                && ModuleLoader.NODE
                        .filesFor(RepoPaths.resolve(base, path))
                        .anyMatch(file -> !RepoPaths.leavesRoot(file) && tree.isFile(file));
    }
}
