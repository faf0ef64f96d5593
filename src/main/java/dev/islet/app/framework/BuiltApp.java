package dev.islet.app.framework;

import dev.islet.document.Documents;
import dev.islet.script.ShellScript;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An application after its build. Paths are from the repository's root. */
public final class BuiltApp {
    private static final Pattern OF_PACKAGES = Pattern.compile("(^|/)node_modules/");

    private final Documents documents;
    private final Workspace workspace;
    private final Project target;
    private final String folder;
    private final List<String> outputs;

    /**
     * @param folder the application's own: the target's, unless it shares the root's manifest
     * @param written all that the job's builds wrote
     */
    public BuiltApp(Documents documents, Workspace workspace, Project target, String folder, Set<String> written) {
        this.documents = documents;
        this.workspace = workspace;
        this.target = target;
        this.folder = folder;
        this.outputs = ownAmong(written).stream()
                .sorted(Comparator.comparingInt(BuiltApp::depth).thenComparing(Comparator.naturalOrder()))
                .toList();
    }

    private List<String> ownAmong(Set<String> written) {
        List<String> packages = workspace.projects().stream()
                .filter(project -> !project.dir().isEmpty())
                .map(project -> workspace.pathOf(project.dir()))
                .filter(other -> !RepoPaths.contains(other, folder))
                .toList();
        List<String> unclaimed = written.stream()
                .filter(path -> !OF_PACKAGES.matcher(path).find())
                .filter(path -> packages.stream().noneMatch(other -> RepoPaths.contains(other, path)))
                .toList();
        // A folder above the packages, such as dist/apps/api, also holds what was built for others.
        List<String> named = unclaimed.stream()
                .filter(path -> RepoPaths.contains(folder, path) || path.contains("/" + RepoPaths.name(folder) + "/"))
                .toList();
        return named.isEmpty() ? unclaimed : named;
    }

    public static int depth(String path) {
        return RepoPaths.upwardsFrom(path).size();
    }

    public Documents documents() {
        return documents;
    }

    public Workspace workspace() {
        return workspace;
    }

    public Project target() {
        return target;
    }

    public String folder() {
        return folder;
    }

    /** Where the target's scripts run. */
    public String base() {
        return workspace.pathOf(target.dir());
    }

    /** The files that its own build wrote, the shallowest first. */
    public List<String> outputs() {
        return outputs;
    }

    /** Whether its manifest or the root's names one of these packages. */
    public boolean mayUse(String... names) {
        return Stream.of(target, workspace.rootProject())
                .anyMatch(project -> Stream.of(names).anyMatch(project::declares));
    }

    public boolean has(String parent, String path) {
        return documents.tree().resolve(RepoPaths.child(parent, path)).isPresent();
    }

    /** The files directly in a folder whose names match. */
    public List<String> filesIn(String parent, String namePattern) {
        return documents.tree().list(parent).stream()
                .filter(entry -> entry.isFile() && entry.name().matches(namePattern))
                .map(Entry::path)
                .toList();
    }

    /**
     * The output folder that holds a file and some more. Config files are code, so it is found by what the build wrote.
     *
     * @param usual where to look if Islet didn't build, from the application's folder
     */
    public Optional<String> outputWith(String usual, String file, String... more) {
        Stream<String> written = outputs.stream()
                .filter(path -> path.endsWith("/" + file))
                .map(path -> path.substring(0, path.length() - file.length() - 1))
                .filter(parent -> !parent.equals(folder))
                // Frameworks assemble their output in a hidden folder first.
                .sorted(Comparator.comparing(parent -> !parent.endsWith(usual) && ("/" + parent).contains("/.")));
        return Stream.concat(written, Stream.of(RepoPaths.child(folder, usual)))
                .filter(parent -> has(parent, file) && Stream.of(more).allMatch(other -> has(parent, other)))
                .findFirst();
    }

    /** A path as a word of a script. */
    public String word(String path) {
        return ShellScript.quote(RepoPaths.relative(base(), path));
    }

    public String node(String parent, String file) {
        return "node " + word(RepoPaths.child(parent, file));
    }
}
