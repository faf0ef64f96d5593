package dev.islet.app.framework;

import dev.islet.source.RepoPaths;
import java.util.List;
import java.util.Optional;

/** Next.js: plain, standalone or exported. */
final class NextJs implements Framework {
    private static final String ID = "next";

    @Override
    public Optional<FrameworkOutput> recognise(BuiltApp app) {
        if (!app.mayUse("next")) {
            return Optional.empty();
        }
        return app.outputWith("out", "404.html", "_next")
                .map(out -> FrameworkOutput.site(ID, out)
                        .without(app.folder(), ".next")
                        .replacing("next start"))
                .or(() -> app.outputWith(".next", "BUILD_ID", "server").map(dist -> server(app, dist)));
    }

    private static FrameworkOutput server(BuiltApp app, String dist) {
        // Nx's executor writes a whole project elsewhere, with its own config and public folder.
        String project = RepoPaths.contains(app.folder(), dist) ? app.folder() : RepoPaths.parent(dist);
        return standalone(app, project, dist)
                .orElseGet(() -> plain(app, project, dist))
                .without(dist, "cache", "dev", "trace", "trace-build", "diagnostics", "types");
    }

    private static FrameworkOutput plain(BuiltApp app, String project, String dist) {
        List<String> configs = app.filesIn(project, "next\\.config\\.[cm]?[jt]s");
        FrameworkOutput output = FrameworkOutput.server(
                        ID, dist, "next start" + (project.equals(app.base()) ? "" : " " + app.word(project)))
                .reading(project, "public")
                .loading(configs)
                .loading(List.of(RepoPaths.child(dist, "server")))
                .needing("next", "react", "react-dom");
        // Without it, "next start" tries to install it.
        return configs.stream().anyMatch(config -> config.endsWith("ts")) ? output.needing("typescript") : output;
    }

    /** The server lies at the project's path from the tracing root, which the config chooses. */
    private static Optional<FrameworkOutput> standalone(BuiltApp app, String project, String dist) {
        String top = RepoPaths.child(dist, "standalone");
        String distName = RepoPaths.below(project, dist);
        return RepoPaths.upwardsFrom(app.folder()).stream()
                .map(root -> RepoPaths.child(top, RepoPaths.below(root, app.folder())))
                .filter(home -> app.has(home, "server.js"))
                .findFirst()
                .map(home -> FrameworkOutput.server(ID, dist, app.node(home, "server.js"))
                        .copying(RepoPaths.child(project, "public"), RepoPaths.child(home, "public"))
                        .copying(RepoPaths.child(dist, "static"), RepoPaths.child(home, distName + "/static"))
                        .selfContained(new SelfContained(
                                top,
                                RepoPaths.child(home, "server.js"),
                                List.of("next start"),
                                dist,
                                app.folder(),
                                home))
                        .bundledBy()
                        .replacing("next start"));
    }
}
