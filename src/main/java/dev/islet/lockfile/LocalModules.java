package dev.islet.lockfile;

import dev.islet.source.RepoPaths;
import dev.islet.workspace.Workspace;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Ships a script that a package manager loads, with the modules that it imports by relative path. */
public final class LocalModules {
    private static final Pattern RELATIVE_IMPORT =
            Pattern.compile("(?:require\\s*\\(|import\\s*\\(?|from)\\s*[\"'](\\.\\.?/[^\"'\\n]+)[\"']");
    private static final List<String> ENDINGS =
            List.of("", ".js", ".cjs", ".json", "/index.js", ".ts", ".tsx", ".mjs", "/index.ts");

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
        return ENDINGS.stream()
                .filter(any -> !isInstalled(path))
                .map(ending -> path + ending)
                .filter(workspace::hasFile)
                .findFirst();
    }

    public static boolean isInstalled(String path) {
        return ("/" + path).contains("/node_modules/");
    }

    /** The script, and all that it imports. The root's manifest is written anew, so it is left out. */
    static Set<String> reachedFrom(Workspace workspace, String script) {
        Deque<String> open = new ArrayDeque<>(List.of(script));
        Set<String> seen = new LinkedHashSet<>(open);
        while (!open.isEmpty()) {
            String path = open.pop();
            String text = workspace
                    .tree()
                    .resolve(workspace.pathOf(path))
                    .filter(file -> file.isFile()
                            && workspace.tree().size(file)
                                    <= workspace.documents().limits().manifestSize())
                    .map(workspace.documents()::looseText)
                    .orElse("");
            RELATIVE_IMPORT
                    .matcher(text)
                    .results()
                    .flatMap(match ->
                            find(workspace, RepoPaths.resolve(RepoPaths.parent(path), match.group(1))).stream())
                    .filter(found -> !found.equals(Workspace.MANIFEST) && seen.add(found))
                    .forEach(open::add);
        }
        return seen;
    }
}
