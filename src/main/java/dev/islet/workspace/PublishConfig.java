package dev.islet.workspace;

import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.pack.PathList;
import dev.islet.source.RepoPaths;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** The entry points that a package has once it is packed, for one whose own serve development alone. */
public final class PublishConfig {
    private static final Set<String> FIELDS =
            Set.of("main", "module", "browser", "exports", "imports", "bin", "type", "types", "typings");
    private static final Pattern TYPESCRIPT = Pattern.compile(".*\\.[cm]?tsx?");
    private static final Pattern RELATIVE_IMPORT = Pattern.compile(
            "(?m)^(?:(?:import|export)(?! type )[^;\"']{0,2000}?\\bfrom|import) *[\"'](\\.[^\"'\\n]*)[\"']");

    private PublishConfig() {}

    /** Empty if the package names no others, or if its own entry points will do as they are. */
    public static Optional<Project> applied(Workspace workspace, Project project) {
        JsonNode config = project.manifest().path("publishConfig");
        if (config.isEmpty()
                || config.has("directory")
                || !workspace.rules().forms().contains(ManifestForm.PUBLISHED_ENTRY_POINTS)) {
            return Optional.empty();
        }
        Project published = new Project(
                project.dir(), Json.shallowCopy(project.manifest()).setAll(Json.filter(config, FIELDS::contains)));
        JsonNode files = project.manifest().path("files");
        Predicate<String> packed = files.isArray() ? new PathList(Json.strings(files))::includes : path -> true;
        List<String> own = project.entryPoints();
        List<String> kept = published.entryPoints();
        boolean needed = !own.containsAll(kept)
                && own.stream()
                        .filter(path -> !kept.contains(path))
                        .anyMatch(path ->
                                !packed.test(path) || needsCompiler(workspace, RepoPaths.resolve(project.dir(), path)));
        return Optional.of(published).filter(any -> needed);
    }

    /** Node runs TypeScript only if it is no JSX, and each import names its file in full. */
    private static boolean needsCompiler(Workspace workspace, String path) {
        Documents documents = workspace.documents();
        return TYPESCRIPT.matcher(path).matches()
                && (path.endsWith("x")
                        || workspace.file(path).stream()
                                .filter(file -> workspace.tree().size(file)
                                        <= documents.limits().manifestSize())
                                .flatMap(file -> RELATIVE_IMPORT
                                        .matcher(documents.looseText(file))
                                        .results())
                                .anyMatch(match ->
                                        !workspace.hasFile(RepoPaths.resolve(RepoPaths.parent(path), match.group(1)))));
    }
}
