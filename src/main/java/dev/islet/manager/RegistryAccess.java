package dev.islet.manager;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * How an install reaches its packages.
 *
 * @param registries by scope, such as {@code @acme}, and the default under the empty string
 * @param addresses all that the install will call
 */
public record RegistryAccess(Map<String, String> registries, Optional<String> proxy, List<String> addresses) {
    /** The same in one manager's terms: files for the home folder by name, and variables. */
    public record Setup(Map<String, String> homeFiles, Map<String, String> environment) {}
}
