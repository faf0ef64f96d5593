package dev.islet.lockfile;

import dev.islet.javascript.ModuleLoader;
import dev.islet.javascript.ScannedModule;
import dev.islet.source.Reachable;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Ships a script that a package manager loads, with the modules that it imports by relative path. */
public final class LocalModules {

    private LocalModules() {}

    /** A checksum in the lockfile covers the script, so it can't be rewritten and each module keeps its path. */
    public static void shipInPlace(PrunedWorkspace cut, String script, String neededBy) {
        for (String path : reachedFrom(cut.workspace(), script)) {
            if (!path.equals(script) && !cut.places().of(path).equals(path)) {
                throw LockfileErrors.cannotRelocate(
                        script + " imports " + path + ", which can't keep its path once the target is the root.");
            }
            cut.shipAt(path, path, neededBy);
        }
    }

    /** The file that an import of this path loads. What an install makes is none of the repository's. */
    static Optional<String> find(Workspace workspace, String path) {
        return Stream.concat(ModuleLoader.NODE.filesFor(path), ModuleLoader.COMPILING.filesFor(path))
                .filter(file -> !isInstalled(path) && workspace.hasFile(file))
                .findFirst();
    }

    public static boolean isInstalled(String path) {
        return ("/" + path).contains("/node_modules/");
    }

    /** The script, and all that it imports. The root's manifest is written anew, so it is left out. */
    static Set<String> reachedFrom(Workspace workspace, String script) {
        return Reachable.from(
                List.of(script),
                path -> workspace.file(path).stream()
                        .flatMap(file -> ScannedModule.of(workspace.documents(), file).specifiers().stream())
                        .filter(specifier -> specifier.startsWith("."))
                        .sorted()
                        .flatMap(specifier ->
                                find(workspace, RepoPaths.resolve(RepoPaths.parent(path), specifier)).stream())
                        .filter(found -> !found.equals(Workspace.MANIFEST)));
    }
}
