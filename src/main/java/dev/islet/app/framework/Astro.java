package dev.islet.app.framework;

import dev.islet.source.RepoPaths;
import java.util.List;
import java.util.Optional;

/** Astro, static or with the Node adapter. */
final class Astro implements Framework {
    private static final String ID = "astro";

    @Override
    public Optional<FrameworkOutput> recognise(BuiltApp app) {
        if (!app.mayUse("astro")
                || (!app.target().declares("astro")
                        && app.filesIn(app.folder(), "astro\\.config\\..*").isEmpty())) {
            return Optional.empty();
        }
        // Left alone, its server listens on localhost only.
        return app.outputWith("dist", "server/entry.mjs")
                .map(dist -> FrameworkOutput.server(
                                ID, dist, "HOST=${HOST:-0.0.0.0} " + app.node(dist, "server/entry.mjs"))
                        .loading(List.of(RepoPaths.child(dist, "server")))
                        .bundledBy("astro", "@astrojs", "vite"))
                .or(() -> app.outputWith("dist", "index.html").map(dist -> FrameworkOutput.site(ID, dist)))
                .map(output -> output.without(app.folder(), ".astro"));
    }
}
