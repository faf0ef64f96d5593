package dev.islet.isolate;

import java.util.Optional;
import java.util.Set;

/**
 * An artifact's program as a checkout has it. Paths are from the repository's root.
 *
 * @param dir where it runs
 * @param command empty if the target's own {@code start} script is it, or nothing starts it
 * @param entry the file that a platform loads
 * @param pathsOutside what its code names outside the target, by paths that hold only while it lies in its place
 */
public record CheckoutProgram(String dir, Optional<String> command, Optional<String> entry, Set<String> pathsOutside) {
    public static final CheckoutProgram NONE = new CheckoutProgram("", Optional.empty(), Optional.empty(), Set.of());
}
