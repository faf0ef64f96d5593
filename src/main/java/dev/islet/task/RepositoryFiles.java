package dev.islet.task;

import dev.islet.pack.EnvFiles;
import dev.islet.pack.Packer;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/** The repository as it lies around a build's layout: what a fresh clone has, and a working tree's env files. */
final class RepositoryFiles implements SourceTree {
    private final SourceTree tree;
    private final Packer packer;
    private final Predicate<String> shown;
    private final Map<String, List<Entry>> listings = new ConcurrentHashMap<>();

    /** @param shown which of those paths the build sees */
    RepositoryFiles(Workspace workspace, Predicate<String> shown) {
        this.tree = workspace.tree();
        this.packer = new Packer(workspace.documents(), "", Set.of());
        this.shown = shown;
    }

    /** A submodule that the layout doesn't need stays empty, and isn't fetched. */
    @Override
    public List<Entry> list(String folder) {
        if (find(folder).filter(entry -> entry.kind() == Entry.Kind.DIRECTORY).isEmpty()) {
            return List.of();
        }
        return listings.computeIfAbsent(
                folder, same -> listed(folder).stream().filter(this::isShown).toList());
    }

    @Override
    public Optional<Entry> find(String path) {
        return path.isEmpty()
                ? tree.find(path)
                : list(RepoPaths.parent(path)).stream()
                        .filter(entry -> entry.path().equals(path))
                        .findFirst();
    }

    /** A folder that can't be checked out is no concern of a target that doesn't need it. */
    private List<Entry> listed(String folder) {
        try {
            return tree.list(folder);
        } catch (IsletException e) {
            if (!e.is(CoreCode.UNSAFE_PATH)) {
                throw e;
            }
            return List.of();
        }
    }

    private boolean isShown(Entry entry) {
        String name = entry.name();
        // The layout has its own, cut down to it.
        boolean steersAnInstall =
                Packer.MANAGER_FILES.contains(name) || InstallInputs.SETTINGS.contains(name) || name.endsWith(".patch");
        return !steersAnInstall
                && !name.contains("\uFFFD")
                && shown.test(entry.path())
                && ((!entry.isFolder() && EnvFiles.isEnvFile(name)) || !packer.isUntracked(entry));
    }

    @Override
    public InputStream open(Entry entry) throws IOException {
        return tree.open(entry);
    }

    @Override
    public long size(Entry entry) {
        return tree.size(entry);
    }
}
