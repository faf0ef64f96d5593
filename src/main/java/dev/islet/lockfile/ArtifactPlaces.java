package dev.islet.lockfile;

import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.LocalSpec;
import dev.islet.workspace.Workspace;
import java.util.Optional;
import java.util.Set;

/** Where each path from the workspace root lands in the artifact. */
public final class ArtifactPlaces {
    private static final String SPARE_FOLDER = "_workspace";

    private final Workspace workspace;
    private final String top;
    private final Set<String> packageDirs;
    private final String spare;

    /** @param top the folder that becomes the artifact's root */
    public ArtifactPlaces(Workspace workspace, String top, Set<String> packageDirs) {
        this.workspace = workspace;
        this.top = top;
        this.packageDirs = packageDirs;
        String free = SPARE_FOLDER;
        while (isTaken(free)) {
            free += "_";
        }
        this.spare = free;
    }

    public String of(String path) {
        if (RepoPaths.leavesRoot(path)) {
            return spare + "/repository/" + workspace.pathOf(path);
        }
        if (RepoPaths.contains(top, path)) {
            return RepoPaths.below(top, path);
        }
        if (path.isEmpty()) {
            return spare + "/root";
        }
        String owner = RepoPaths.upwardsFrom(path).stream()
                .filter(dir -> !dir.isEmpty() && packageDirs.contains(dir))
                .reduce(path, (inner, outer) -> outer);
        return collides(owner) ? spare + "/" + path : path;
    }

    /** Whether the target took the place of the workspace root. */
    public boolean rootMoved() {
        return !top.isEmpty();
    }

    /** A relative path, written in one folder, as it must read in a folder of the artifact. Unchanged if it still holds. */
    public String rewrite(String path, String fromDir, String toArtifactDir) {
        String place = of(RepoPaths.resolve(fromDir, path));
        return RepoPaths.resolve(toArtifactDir, path).equals(place) ? path : RepoPaths.relative(toArtifactDir, place);
    }

    /** The same for a dependency's spec, which may or may not name a path. */
    public String rewriteSpec(String spec, String fromDir, String toArtifactDir) {
        return LocalSpec.parse(spec)
                .map(local -> {
                    String place = of(local.from(fromDir));
                    return RepoPaths.resolve(toArtifactDir, local.path()).equals(place)
                            ? spec
                            : local.to(RepoPaths.relative(toArtifactDir, place)).toString();
                })
                .orElse(spec);
    }

    private boolean collides(String path) {
        return isTaken(path)
                || RepoPaths.upwardsFrom(RepoPaths.parent(path)).stream()
                        .anyMatch(above ->
                                inTop(above).filter(entry -> !entry.isFolder()).isPresent());
    }

    private boolean isTaken(String path) {
        return inTop(path).isPresent();
    }

    private Optional<Entry> inTop(String path) {
        return workspace.tree().find(workspace.pathOf(RepoPaths.child(top, path)));
    }
}
