package dev.islet.isolate.select;

import dev.islet.isolate.BuildMode;
import dev.islet.isolate.IsolationRequest;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.script.BuildScripts;
import dev.islet.script.ScriptWalk;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Project;
import dev.islet.workspace.PublishConfig;
import dev.islet.workspace.Workspace;
import java.util.regex.Pattern;

/** Decides which packages ship with the entry points of their {@code publishConfig}. Builds always see the manifests as written. */
final class PublishedPackages {
    private static final Pattern RUNS_SOURCES =
            Pattern.compile("bun|vite-node|(tsx|ts-node|jiti|@swc-node|esbuild-register)([/-].*)?");

    private PublishedPackages() {}

    static IsolationRequest in(IsolationRequest request) {
        Workspace workspace = request.workspace();
        boolean asWritten = startsFromSources(request.target(), request.options());
        return request.withProjects(project -> asWritten
                ? project
                : PublishConfig.applied(workspace, project)
                        .filter(published ->
                                isBuilt(workspace, published) || canBeBuilt(workspace, published, request.options()))
                        .orElse(project));
    }

    private static boolean startsFromSources(Project target, Options options) {
        String start = options.text(Option.START_COMMAND)
                .orElseGet(() -> target.scripts().getOrDefault("start", ""));
        return ScriptWalk.ofLine(target.scripts(), start).fragments().stream()
                .anyMatch(RUNS_SOURCES.asMatchPredicate());
    }

    private static boolean isBuilt(Workspace workspace, Project published) {
        return published.entryPoints().stream()
                .map(path -> path.contains("*") ? RepoPaths.parent(path.substring(0, path.indexOf('*'))) : path)
                .allMatch(path -> workspace
                        .tree()
                        .resolve(workspace.pathOf(RepoPaths.resolve(published.dir(), path)))
                        .isPresent());
    }

    private static boolean canBeBuilt(Workspace workspace, Project published, Options options) {
        // A buildCommand that never made these files would leave the package without any.
        return options.build() != BuildMode.NEVER
                && options.text(Option.BUILD_COMMAND).isEmpty()
                && (BuildScripts.BUILDERS.stream().anyMatch(published.scripts()::containsKey)
                        || workspace
                                .rootProject()
                                .scripts()
                                .getOrDefault("build", "")
                                .matches("tsc (-b|--build).*"));
    }
}
