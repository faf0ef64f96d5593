package dev.islet.app.runtime;

import dev.islet.app.framework.BuiltApp;
import dev.islet.javascript.FileKind;
import dev.islet.javascript.SourceText;
import dev.islet.pack.EnvFiles;
import dev.islet.pack.Packer;
import dev.islet.script.BuildScripts;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the files and folders outside the target that its code names by a relative path. Libraries such as dotenv and Express say
 * nothing when one is missing, so no start would show it.
 */
public final class OutsidePaths {
    private static final int CONTEXT = 80;

    /** What stands before the first literal of {@code path.join(__dirname, "..", "web")}. */
    private static final Pattern JOINS = Pattern.compile("(join|resolve)\\)?\\(\\s*([\\w.$]+(\\(\\))?\\s*,\\s*)?$");

    private static final Pattern TAKES_A_PATH = Pattern.compile(
            "(?i)(\\w\\(|(path|file|dir|root|folder|cwd)\\w*[\"']?\\s*[:=]\\s*\\[?|(dirname|cwd\\(\\))\\s*\\+)\\s*$");
    private static final Pattern LOADS_A_MODULE = Pattern.compile("(require\\w*(\\.\\w+)?|import)\\(\\s*$");

    private final BuiltApp app;
    private final Workspace workspace;
    private final SourceTree tree;

    /** @param fromFile whether it starts at the file's folder, and not at the working folder */
    private record Written(String path, boolean fromFile) {}

    private record Key(String fileId) {}

    private OutsidePaths(BuiltApp app) {
        this.app = app;
        this.workspace = app.workspace();
        this.tree = app.documents().tree();
    }

    /** Those that are committed, or that another package's build may write. Paths are from the repository's root. */
    public static Set<String> of(Application application) {
        OutsidePaths search = new OutsidePaths(application.built());
        // An import or URL that leads to a file is rewritten for the artifact.
        Set<String> rewritten = application.modules().byPath().stream()
                .filter(use -> use.file().isFile())
                .map(use -> use.file().path())
                .collect(Collectors.toSet());
        return application.modules().files().keySet().stream()
                .filter(file -> FileKind.SOURCE.matches(file)
                        && RepoPaths.contains(search.app.base(), file)
                        && !file.contains("/node_modules/"))
                .flatMap(search::namedIn)
                .filter(path -> !rewritten.contains(path) && search.isOutside(path) && search.isThereInACheckout(path))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private Stream<String> namedIn(String file) {
        Entry entry = tree.resolve(file).orElseThrow();
        return app
                .documents()
                .cache()
                .get(
                        entry.id() == null ? null : new Key(entry.id()),
                        () -> writtenIn(entry),
                        found -> 100 + 100 * found.size())
                .stream()
                .map(written ->
                        RepoPaths.resolve(written.fromFile() ? RepoPaths.parent(file) : app.base(), written.path()));
    }

    private List<Written> writtenIn(Entry file) {
        SourceText source = SourceText.of(tree, file);
        String text = source.text();
        List<SourceText.Literal> literals = text.contains("..") ? source.literals(file.name()) : List.of();
        List<Written> paths = new ArrayList<>();
        for (int i = 0; i < literals.size(); i++) {
            SourceText.Literal first = literals.get(i);
            String written = first.text().replaceFirst("^(\\$\\{[^}]*})?/", "");
            String before = text.substring(Math.max(0, first.start() - CONTEXT), first.start());
            if (!written.startsWith("..") || LOADS_A_MODULE.matcher(before).find()) {
                continue;
            }
            boolean joins = JOINS.matcher(before).find();
            while (joins && i + 1 < literals.size() && follows(literals.get(i), literals.get(i + 1), text)) {
                written += "/" + literals.get(++i).text();
            }
            // Of a computed path, the folder that is sure.
            String fixed = written.replaceFirst("(?s)[^/]*(\\$\\{|\\*).*", "");
            if (joins
                    || first.text().startsWith("$")
                    || TAKES_A_PATH.matcher(before).find()) {
                String call = before.substring(before.lastIndexOf('\n') + 1) + first.text();
                if (!call.contains("cwd()")) {
                    paths.add(new Written(fixed, true));
                }
                if (!call.contains("dirname")) {
                    paths.add(new Written(fixed, false));
                }
            }
        }
        return paths;
    }

    private static boolean follows(SourceText.Literal one, SourceText.Literal next, String text) {
        return one.end() <= next.start()
                && text.substring(one.end(), next.start()).strip().equals(",");
    }

    /** A folder that holds the target or other packages says too little. */
    private boolean isOutside(String path) {
        return RepoPaths.contains(workspace.root(), path)
                && !RepoPaths.leavesRoot(path)
                && !RepoPaths.contains(app.base(), path)
                && !("/" + path + "/").contains("/node_modules/")
                && workspace.projects().stream()
                        .noneMatch(project -> RepoPaths.contains(path, workspace.pathOf(project.dir())));
    }

    private boolean isThereInACheckout(String path) {
        return isCommitted(workspace, path) || builderOf(workspace, path).isPresent();
    }

    private static boolean isCommitted(Workspace workspace, String path) {
        return workspace
                .tree()
                .find(path)
                .filter(entry -> !packerOf(workspace).isUntracked(entry))
                .isPresent();
    }

    /** The package whose build may write a path that the commit lacks: one in a folder that git ignores. */
    public static Optional<Project> builderOf(Workspace workspace, String path) {
        return workspace
                .holding(path)
                .filter(owner ->
                        !owner.dir().isEmpty() && BuildScripts.BUILDERS.stream().anyMatch(owner.scripts()::containsKey))
                .filter(owner -> !isCommitted(workspace, path)
                        && !EnvFiles.isEnvFile(RepoPaths.name(path))
                        && packerOf(workspace).isIgnored(new Entry(path, Entry.Kind.DIRECTORY, null)));
    }

    private static Packer packerOf(Workspace workspace) {
        return new Packer(workspace.documents(), workspace.root(), Set.of());
    }
}
