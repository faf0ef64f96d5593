package dev.islet.app.framework;

import java.util.Optional;

/** A site that Vite built. */
final class ViteSite implements Framework {
    @Override
    public Optional<FrameworkOutput> recognise(BuiltApp app) {
        boolean usesVite = app.mayUse("vite")
                && (app.has(app.folder(), "index.html")
                        || !app.filesIn(app.folder(), "vite\\.config\\..*").isEmpty());
        return app.outputWith("dist", "index.html")
                .filter(site -> usesVite)
                .map(site -> FrameworkOutput.site("vite", site));
    }
}
