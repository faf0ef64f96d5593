package dev.islet.app.start;

import dev.islet.app.AppStart.Kind;
import dev.islet.app.framework.FrameworkOutput;
import java.util.Optional;

/**
 * How an application starts. Paths are from the repository's root.
 *
 * @param command as a script of the target would have it
 * @param replacesStart whether the command takes the place of the target's own {@code start} and {@code prestart}
 * @param entry the file that a platform or another package loads
 * @param site the folder of a site
 * @param obstacle why nothing starts what seems to be an application
 */
public record Launch(
        Kind kind,
        Optional<String> command,
        boolean replacesStart,
        Optional<String> entry,
        Optional<String> site,
        Optional<FrameworkOutput> framework,
        Optional<String> obstacle) {}
