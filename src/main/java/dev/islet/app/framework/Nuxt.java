package dev.islet.app.framework;

import java.util.Optional;

/** Nuxt 3 and later, built or generated. */
final class Nuxt implements Framework {
    @Override
    public Optional<FrameworkOutput> recognise(BuiltApp app) {
        return app.mayUse("nuxt")
                ? NitroOutput.of(app, "nuxt")
                        .map(output -> output.without(app.folder(), ".nuxt")
                                .replacing("nuxt start", "nuxt preview", "nuxi preview"))
                : Optional.empty();
    }
}
