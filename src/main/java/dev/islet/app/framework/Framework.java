package dev.islet.app.framework;

import java.util.List;
import java.util.Optional;

/** What Islet knows of one framework. A new one is a class here and a line in {@link #ALL}. */
public interface Framework {
    /** Those that build on Vite come before it. */
    List<Framework> ALL = List.of(
            new NextJs(),
            new Nuxt(),
            new SvelteKit(),
            new Astro(),
            new ReactRouter("react-router", "@react-router/dev", "react-router-serve"),
            new ReactRouter("remix", "@remix-run/dev", "remix-serve"),
            new TanStackStart(),
            new AdonisJs(),
            new Angular(),
            new NestJs(),
            new ViteSite());

    /** Empty unless this framework built the application. */
    Optional<FrameworkOutput> recognise(BuiltApp app);

    static Optional<FrameworkOutput> outputOf(BuiltApp app) {
        return ALL.stream()
                .flatMap(framework -> framework.recognise(app).stream())
                .findFirst();
    }
}
