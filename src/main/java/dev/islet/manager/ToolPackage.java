package dev.islet.manager;

import java.util.List;
import java.util.Optional;

/**
 * A tool as an npm package.
 *
 * @param preferred the releases to take where a repository leaves a choice; the first that fits wins. They are fixed for a
 *     release of Islet, so that the same inputs meet the same tools on any day.
 */
public record ToolPackage(String name, List<String> preferred, Optional<NativeBinary> binary) {
    /** A platform's package in {@code scope} has it at {@code path}. An install script would copy it over the placeholder of each command. */
    public record NativeBinary(String scope, String path, List<String> commands) {}

    public static ToolPackage of(String name, String... preferred) {
        return new ToolPackage(name, List.of(preferred), Optional.empty());
    }

    public ToolPackage withBinary(String scope, String path, String... commands) {
        return new ToolPackage(name, preferred, Optional.of(new NativeBinary(scope, path, List.of(commands))));
    }
}
