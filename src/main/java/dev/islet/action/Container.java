package dev.islet.action;

import dev.islet.archive.ArtifactFile;
import dev.islet.script.ShellScript;
import dev.islet.source.RepoPaths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A process in an image's own file system. A second sandbox inside the first one enters it, so that whatever watches the process
 * can use the host's programs.
 *
 * @param files of the image, from its root
 * @param writable the folders that its user may write; the empty string for all
 */
public record Container(
        List<ArtifactFile> files,
        Set<String> writable,
        int user,
        int group,
        String workingDir,
        Map<String, String> variables,
        List<String> arguments) {
    /** Where the image's root lies among an action's inputs. */
    public static final String ROOT = "root";

    /** What an engine gives every container. */
    private static final List<String> GIVEN_FOLDERS = List.of("dev", "proc");

    private static final List<String> GIVEN_FILES = List.of("etc/hosts", "etc/resolv.conf");
    private static final Pattern NOT_ENTERED = Pattern.compile("^bwrap: (?!execvp)|\\bbwrap: (command )?not found");

    public InputTree inputs() {
        List<ArtifactFile> given = Stream.concat(
                        GIVEN_FOLDERS.stream().map(ArtifactFile::folder),
                        GIVEN_FILES.stream().map(path -> ArtifactFile.text(path, "")))
                .toList();
        Set<String> parents = new HashSet<>();
        List<ArtifactFile> all = InputTree.of(files).with(given, false).files();
        all.forEach(file -> parents.addAll(RepoPaths.upwardsFrom(RepoPaths.parent(file.path()))));
        return InputTree.of(all.stream()
                .filter(file -> !parents.contains(file.path()))
                .map(file -> file.at(RepoPaths.child(ROOT, file.path())))
                .toList());
    }

    /** The same image, with another command. */
    public Container running(Map<String, String> moreVariables, List<String> command) {
        Map<String, String> all = new LinkedHashMap<>(variables);
        all.putAll(moreVariables);
        return new Container(files, writable, user, group, workingDir, all, command);
    }

    /**
     * A shell line for the folder of the action's inputs.
     *
     * @param flags more of bubblewrap's, as shell text
     */
    public String line(String flags) {
        List<String> words = new ArrayList<>(
                List.of("bwrap", "--unshare-user", "--uid", "" + user, "--gid", "" + group, "--ro-bind", ROOT, "/"));
        new TreeSet<>(writable)
                .stream()
                        .filter(folder -> folder.isEmpty()
                                || RepoPaths.upwardsFrom(RepoPaths.parent(folder)).stream()
                                        .noneMatch(writable::contains))
                        .forEach(folder ->
                                Collections.addAll(words, "--bind", RepoPaths.child(ROOT, folder), "/" + folder));
        GIVEN_FOLDERS.forEach(folder -> Collections.addAll(words, "--dev-bind", "/" + folder, "/" + folder));
        GIVEN_FILES.forEach(file -> Collections.addAll(words, "--ro-bind-try", "/" + file, "/" + file));
        Collections.addAll(words, "--chdir", workingDir, "--clearenv");
        variables.forEach((name, value) -> Collections.addAll(words, "--setenv", name, value));
        return "exec " + ShellScript.join(words) + " " + flags + " -- " + ShellScript.join(arguments);
    }

    /** Why the second sandbox didn't start, as where a host allows none inside another. */
    public static Optional<String> obstacleIn(ProcessOutcome outcome) {
        return outcome.firstLine(NOT_ENTERED);
    }
}
