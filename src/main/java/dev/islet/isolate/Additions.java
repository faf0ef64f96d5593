package dev.islet.isolate;

import java.util.Set;

/**
 * What an artifact gets beyond what its manifests and imports ask for, because its program was seen or said to need it.
 *
 * @param packages their names
 * @param paths files and folders, from the repository's root
 */
public record Additions(Set<String> packages, Set<String> paths) {
    public static final Additions NONE = new Additions(Set.of(), Set.of());
}
