package dev.islet.app.start;

import dev.islet.app.framework.BuiltApp;
import dev.islet.javascript.FileKind;
import dev.islet.javascript.ModuleLoader;
import dev.islet.javascript.ModuleReference.Certainty;
import dev.islet.javascript.ModuleWalk;
import dev.islet.source.RepoPaths;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds the one file of a build's output that is plainly the program. */
final class EvidentEntry {
    private static final Pattern USUAL_NAME = Pattern.compile("(main|server|index|app)\\.[cm]?js");

    private EvidentEntry() {}

    /** From the repository's root. */
    static Optional<String> of(BuiltApp app) {
        List<String> sites = app.outputs().stream()
                .filter(path -> path.endsWith("/index.html"))
                .map(RepoPaths::parent)
                .toList();
        List<String> scripts = app.outputs().stream()
                .filter(FileKind.JAVASCRIPT::matches)
                .filter(path -> sites.stream().noneMatch(site -> RepoPaths.contains(site, path)))
                .filter(path -> !("/" + RepoPaths.relative(app.base(), path).replace("../", "")).contains("/."))
                .toList();
        List<String> usual = scripts.stream()
                .filter(path -> USUAL_NAME.matcher(RepoPaths.name(path)).matches() && !path.contains("generated/"))
                .toList();
        List<String> candidates = usual.isEmpty() ? scripts : usual;
        List<String> nearest = candidates.stream()
                .filter(path -> BuiltApp.depth(path) == BuiltApp.depth(candidates.get(0)))
                .toList();
        Set<String> loadedByOthers = new HashSet<>();
        for (String candidate : nearest) {
            ModuleWalk walk = new ModuleWalk(app.documents(), app.workspace(), app.target());
            walk.run(candidate, ModuleLoader.COMPILING, Certainty.ALWAYS);
            walk.files().keySet().stream()
                    .filter(file -> !file.equals(candidate))
                    .forEach(loadedByOthers::add);
        }
        List<String> tops =
                nearest.stream().filter(path -> !loadedByOthers.contains(path)).toList();
        return tops.size() == 1 ? Optional.of(tops.get(0)) : Optional.empty();
    }
}
