package dev.islet.lockfile;

import dev.islet.source.RepoPaths;
import dev.islet.workspace.Workspace;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Ships a script that a package manager loads, with the modules that it imports by relative path. */
public final class LocalModules {
    private static final Pattern RELATIVE_IMPORT =
            Pattern.compile("(?:require\\s*\\(|import\\s*\\(?|from)\\s*[\"'](\\.\\.?/[^\"'\\n]+)[\"']");
    private static final List<String> ENDINGS = List.of("", ".js", ".cjs", ".json", "/index.js");

    private LocalModules() {}

    /** A checksum in the lockfile covers the script, so it can't be rewritten and each module keeps its path. */
    public static void shipInPlace(PrunedWorkspace cut, String script, String neededBy) {
        Workspace workspace = cut.workspace();
        Deque<String> open = new ArrayDeque<>(List.of(script));
        Set<String> seen = new HashSet<>(open);
        while (!open.isEmpty()) {
            String path = open.pop();
            if (!path.equals(script) && !cut.places().of(path).equals(path)) {
                throw LockfileErrors.cannotRelocate(
                        script + " imports " + path + ", which can't keep its path once the target is the root.");
            }
            cut.shipAt(path, path, neededBy);
            Matcher imports = RELATIVE_IMPORT.matcher(
                    workspace.documents().looseText(workspace.pathOf(path)).orElse(""));
            while (imports.find()) {
                String imported = RepoPaths.resolve(RepoPaths.parent(path), imports.group(1));
                ENDINGS.stream()
                        .map(ending -> imported + ending)
                        .filter(workspace::hasFile)
                        .findFirst()
                        .filter(found -> !found.equals(Workspace.MANIFEST) && seen.add(found))
                        .ifPresent(open::add);
            }
        }
    }
}
