package dev.islet.app.framework;

import dev.islet.source.RepoPaths;
import java.util.List;
import java.util.Optional;

/** AdonisJS, whose build folder is the application's root. Its providers and routes are loaded by name. */
final class AdonisJs implements Framework {
    @Override
    public Optional<FrameworkOutput> recognise(BuiltApp app) {
        return app.outputWith("build", "adonisrc.js", "bin/server.js")
                .filter(build -> app.mayUse("@adonisjs/core"))
                .map(build -> FrameworkOutput.server(
                                "adonis", build, "cd " + app.word(build) + " && node bin/server.js")
                        .loading(List.of(RepoPaths.child(build, "config"), RepoPaths.child(build, "start"))));
    }
}
