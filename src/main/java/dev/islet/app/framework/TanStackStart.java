package dev.islet.app.framework;

import dev.islet.source.RepoPaths;
import java.util.List;
import java.util.Optional;

/** TanStack Start. Without Nitro its build is a handler, which srvx serves. */
final class TanStackStart implements Framework {
    private static final String ID = "tanstack-start";

    @Override
    public Optional<FrameworkOutput> recognise(BuiltApp app) {
        if (!app.mayUse("@tanstack/react-start", "@tanstack/solid-start", "@tanstack/vue-start", "@tanstack/start")) {
            return Optional.empty();
        }
        return NitroOutput.of(app, ID)
                .or(() -> app.outputWith("dist", "server/server.js", "client").map(dist -> {
                    String handler = RepoPaths.child(dist, "server/server.js");
                    return FrameworkOutput.server(ID, dist, "srvx --prod -s ../client " + app.word(handler))
                            .loading(List.of(handler))
                            .bundledBy("@tanstack/react-start", "@tanstack/solid-start", "@tanstack/vue-start", "vite");
                }))
                .map(output -> output.without(app.folder(), ".tanstack", ".nitro", ".vinxi"));
    }
}
