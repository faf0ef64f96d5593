package dev.islet.portal;

import dev.islet.access.AccessControl;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.system.ApplicationHome;
import org.springframework.stereotype.Component;

/** The shop in the clone of Islet that this service runs from, or was started in. */
@Component
public final class ExampleMonorepo {
    public static final String TARGET = "@shop/api";

    private final Optional<String> clone;

    ExampleMonorepo(AccessControl access) {
        Stream<Path> starts = Stream.of(
                new ApplicationHome(ExampleMonorepo.class).getDir().toPath(),
                Path.of("").toAbsolutePath());
        this.clone = starts.filter(start -> !access.isShared())
                .flatMap(start -> Stream.iterate(start, Objects::nonNull, Path::getParent))
                .filter(folder -> Files.exists(folder.resolve(".git"))
                        && Files.exists(folder.resolve("examples/shop/pnpm-lock.yaml")))
                .map(Path::toString)
                .findFirst();
    }

    /** Null in shared mode, which takes no path of the server's, and where the jar stands alone. */
    @Nullable
    String repoUrl() {
        return clone.orElse(null);
    }
}
