package dev.islet.isolate.select;

import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.pack.Glob;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Problem;
import dev.islet.problem.Suggestions;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.stream.Stream;

/** Advice on the options that name a file or folder which doesn't exist, and so do nothing. */
public final class OptionWarnings {
    private final Selection selection;
    private final Workspace workspace;
    private final SourceTree tree;

    /** @param tree after the build */
    public OptionWarnings(Selection selection, SourceTree tree) {
        this.selection = selection;
        this.workspace = selection.workspace();
        this.tree = tree;
    }

    /** @param pathOptions those whose path, from the target's folder, must exist by now */
    public List<Problem> all(List<Option> pathOptions) {
        Options options = selection.options();
        String folder = workspace.pathOf(selection.dir());
        Stream<Problem> paths = pathOptions.stream()
                .flatMap(option -> options
                        .text(option)
                        .filter(path -> !exists(folder, path))
                        .map(path -> advice(
                                option,
                                path,
                                "doesn't exist in " + (folder.isEmpty() ? "the repository" : folder),
                                folder))
                        .stream());
        Stream<Problem> globs = options.list(Option.WORKSPACE_PACKAGES).orElse(List.of()).stream()
                .filter(glob -> !glob.strip().startsWith("!") && !matchesAPackage(glob))
                .map(glob -> advice(Option.WORKSPACE_PACKAGES, glob, "matches no package", workspace.root()));
        return Stream.concat(paths, globs).toList();
    }

    private boolean exists(String folder, String written) {
        String path = RepoPaths.resolve(folder, written);
        return !RepoPaths.leavesRoot(path) && tree.resolve(path).isPresent();
    }

    private boolean matchesAPackage(String written) {
        Glob glob = Glob.compile(RepoPaths.child(RepoPaths.normalize(written.strip()), Workspace.MANIFEST));
        return workspace.projects().stream()
                .anyMatch(project -> glob.matches(RepoPaths.child(project.dir(), Workspace.MANIFEST)));
    }

    private Problem advice(Option option, String written, String fault, String folder) {
        return Problem.of(CoreCode.UNKNOWN_PATH, option.key() + " names \"" + written + "\", which " + fault + ".")
                .withHint(Suggestions.didYouMean(
                        written, alternatives(option, folder, RepoPaths.normalize(written.strip()))));
    }

    /** The path with each name that could stand in place of its first wrong one. */
    private List<String> alternatives(Option option, String folder, String path) {
        String wrong = RepoPaths.upwardsFrom(path).stream()
                .filter(start -> !exists(folder, start))
                .reduce(path, (longer, shorter) -> shorter);
        String parent = RepoPaths.parent(wrong);
        boolean wantsFile = option == Option.TSCONFIG_PATH && wrong.equals(path);
        return !exists(folder, parent)
                ? List.of()
                : tree.list(RepoPaths.resolve(folder, parent)).stream()
                        .filter(entry -> wantsFile ? entry.name().endsWith(".json") : entry.isFolder())
                        .filter(entry -> !entry.name().equals("node_modules"))
                        .map(entry ->
                                RepoPaths.child(RepoPaths.child(parent, entry.name()), RepoPaths.below(wrong, path)))
                        .toList();
    }
}
