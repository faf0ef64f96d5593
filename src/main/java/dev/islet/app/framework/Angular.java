package dev.islet.app.framework;

import java.util.Optional;
import java.util.stream.Stream;

/** Angular, with server-side rendering or as a site. */
final class Angular implements Framework {
    private static final String ID = "angular";

    @Override
    public Optional<FrameworkOutput> recognise(BuiltApp app) {
        if (!app.mayUse("@angular/core")) {
            return Optional.empty();
        }
        return Stream.of("server/server.mjs", "server/main.js")
                .flatMap(entry -> app
                        .outputWith("dist", entry, "browser")
                        .map(dist -> FrameworkOutput.server(ID, dist, app.node(dist, entry))
                                .bundledBy("@angular"))
                        .stream())
                .findFirst()
                .or(() -> app.outputWith("dist", "index.html")
                        .filter(site ->
                                app.has(app.folder(), "tsconfig.app.json") && app.has(app.folder(), "src/index.html"))
                        .map(site -> FrameworkOutput.site(ID, site)))
                .map(output -> output.without(app.base(), ".angular"));
    }
}
