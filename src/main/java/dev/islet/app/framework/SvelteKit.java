package dev.islet.app.framework;

import dev.islet.source.RepoPaths;
import java.util.List;
import java.util.Optional;

/** SvelteKit with adapter-node or adapter-static. */
final class SvelteKit implements Framework {
    private static final String ID = "sveltekit";

    @Override
    public Optional<FrameworkOutput> recognise(BuiltApp app) {
        if (!app.mayUse("@sveltejs/kit")) {
            return Optional.empty();
        }
        return app.outputWith("build", "handler.js", "index.js", "client")
                .map(build -> FrameworkOutput.server(ID, build, app.node(build, "index.js"))
                        .loading(List.of(RepoPaths.child(build, "server")))
                        .bundledBy("@sveltejs", "vite"))
                .or(() -> app.outputWith("build", "_app/version.json")
                        .filter(build -> !build.contains(".svelte-kit/")
                                && !app.filesIn(build, ".*\\.html").isEmpty())
                        .map(build -> FrameworkOutput.site(ID, build)))
                .map(output -> output.without(app.folder(), ".svelte-kit"));
    }
}
