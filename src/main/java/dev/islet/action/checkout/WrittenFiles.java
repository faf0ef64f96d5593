package dev.islet.action.checkout;

import dev.islet.action.Action;
import dev.islet.action.ActionResult;
import dev.islet.action.BuildCode;
import dev.islet.action.ProcessOutcome;
import dev.islet.action.cache.UntrustedFolders;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.source.DirectoryTree;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.source.Symlinks;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a process changed in a checkout, and which of that is its output.
 *
 * @param written what is new or different in {@code after}
 * @param isInstalled whether the install made a path
 */
record WrittenFiles(
        Path folder,
        FolderSnapshot before,
        FolderSnapshot after,
        FolderSnapshot written,
        Predicate<String> isInstalled) {
    /** Tools' own caches and logs: they hold times, and nothing runs from them. */
    private static final Pattern SCRATCH = Pattern.compile(
            "(^|/)(\\.git|\\.turbo|\\.nx|\\.angular|\\.next/cache|node_modules/\\.(cache|tmp|vite|vite-temp|pnpm-workspace-state[^/]*))(/|$)");

    private static final Pattern MANAGERS = Pattern.compile("(^|/)(node_modules|\\.yarn|\\.pnp\\.[^/]*)(/|$)");

    /** A script that changes one of these has run an install of its own. */
    private static final Pattern INSTALL_STATE =
            Pattern.compile(".*node_modules/\\.(modules\\.yaml|package-lock\\.json|yarn-integrity|yarn-state\\.yml)");

    private static final int SHOWN_PATH = 120;

    private void requireReachable(Action action) {
        for (String path : written.byPath().keySet()) {
            if (after.hasFolder(path)
                    && path.length() > SHOWN_PATH
                    && UntrustedFolders.isTooDeep(folder.resolve(path))) {
                throw new IsletException(
                                BuildCode.BUILD_FAILED,
                                action.command().orElseThrow().subject() + " nested folders too deep for a path, in "
                                        + path.substring(0, SHOWN_PATH) + "…")
                        .withHint("Check whether a script copies a folder into itself.");
            }
        }
    }

    private Predicate<String> outputsOf(Action action) {
        if (action.kind().installs()) {
            return path -> !isScratch(path)
                    && !action.inputs().managerFiles().contains(path)
                    && (action.kind() != Action.Kind.INSTALL || !isManagers(path));
        }
        boolean installsAgain = written.byPath().keySet().stream()
                .anyMatch(path -> INSTALL_STATE.matcher(path).matches() && isInstalled.test(path));
        return path -> !isScratch(path)
                && !(installsAgain && RepoPaths.upwardsFrom(path).stream().anyMatch(isInstalled));
    }

    ActionResult resultOf(Action action, ProcessOutcome outcome, Set<String> touched) {
        requireReachable(action);
        Predicate<String> isOutput = outputsOf(action);
        String mountPoint = action.command().orElseThrow().mountPoint();
        SourceTree tree = new DirectoryTree(folder);
        List<ArtifactFile> files = new ArrayList<>();
        List<Problem> warnings = new ArrayList<>();
        for (String path : written.byPath().keySet()) {
            if (!isOutput.test(path)) {
                continue;
            }
            Optional<Entry> made = tree.find(path);
            if (made.isEmpty() && path.contains("\uFFFD") && warnings.isEmpty()) {
                warnings.add(Problem.of(
                                BuildCode.OUTPUT_LEFT_OUT,
                                "The build wrote " + path + ", whose name isn't UTF-8, so it doesn't ship.")
                        .withHint("Let the build give it another name."));
            }
            made.filter(found -> !found.isFolder()
                            || after.below(path).keySet().stream().noneMatch(isOutput))
                    .ifPresent(found -> files.add(portable(tree, found, mountPoint)));
        }
        // A file that has become a folder counts as removed too, and the other way round.
        Predicate<String> isGone = path -> !after.has(path) || after.hasFolder(path) != before.hasFolder(path);
        List<String> removed = before.byPath().keySet().stream()
                .filter(isGone)
                .filter(isOutput)
                .filter(path -> !path.contains("/") || !isGone.test(RepoPaths.parent(path)))
                .toList();
        return new ActionResult(
                outcome, files, removed, touched, action.kind().installs() ? lacking(action) : "", warnings);
    }

    private String lacking(Action install) {
        Set<String> names = new TreeSet<>(install.parameters());
        after.byPath().keySet().stream()
                .filter(path -> path.endsWith("/package.json") && path.contains("node_modules/"))
                .forEach(path -> names.remove(RepoPaths.parent(
                        path.substring(path.lastIndexOf("node_modules/") + "node_modules/".length()))));
        return String.join(", ", names);
    }

    /** A link by an absolute path into the folder would lead nowhere once the files have moved. */
    private ArtifactFile portable(SourceTree tree, Entry entry, String mountPoint) {
        if (entry.isFolder()) {
            return ArtifactFile.folder(entry.path());
        }
        String target = entry.kind() == Entry.Kind.SYMLINK ? Symlinks.target(tree, entry) : "";
        return Stream.of(folder.toString(), mountPoint)
                .filter(root -> target.startsWith(root + "/"))
                .findFirst()
                .map(root -> RepoPaths.relative(
                        RepoPaths.parent(entry.path()), RepoPaths.normalize(target.substring(root.length()))))
                .map(way -> new ArtifactFile(entry.path(), entry.kind(), Content.of(way)))
                .orElseGet(() -> ArtifactFile.copy(entry.path(), tree, entry));
    }

    static boolean isScratch(String path) {
        return (path.startsWith(".") || path.contains("/."))
                && SCRATCH.matcher(path).find();
    }

    static boolean isManagers(String path) {
        return MANAGERS.matcher(path).find();
    }
}
