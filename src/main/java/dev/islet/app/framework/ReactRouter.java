package dev.islet.app.framework;

import dev.islet.script.ShellScript;
import dev.islet.source.RepoPaths;
import java.util.List;
import java.util.Optional;

/** React Router's framework mode, and Remix before it. */
record ReactRouter(String id, String buildPackage, String serveProgram) implements Framework {
    @Override
    public Optional<FrameworkOutput> recognise(BuiltApp app) {
        if (!app.mayUse(buildPackage)) {
            return Optional.empty();
        }
        return app.outputWith("build", "server/index.js", "client")
                .map(build -> server(app, build, "server/index.js"))
                .or(() -> app.outputWith("build", "client/index.html")
                        .map(build -> FrameworkOutput.site(id, RepoPaths.child(build, "client"))))
                // Remix without Vite
                .or(() -> app.outputWith("build", "version.txt", "index.js")
                        .map(build -> server(app, build, "index.js").reading(app.folder(), "public")))
                .map(output -> output.without(app.folder(), ".react-router", ".cache"));
    }

    private FrameworkOutput server(BuiltApp app, String build, String entry) {
        String file = RepoPaths.child(build, entry);
        // The server finds the client's files from its working folder.
        String command = app.folder().equals(app.base())
                ? serveProgram + " " + app.word(file)
                : "cd " + app.word(app.folder()) + " && " + serveProgram + " "
                        + ShellScript.quote(RepoPaths.relative(app.folder(), file));
        return FrameworkOutput.server(id, build, command).loading(List.of(file)).bundledBy(buildPackage, "vite");
    }
}
