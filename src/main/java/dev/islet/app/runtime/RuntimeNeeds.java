package dev.islet.app.runtime;

import java.util.Map;
import java.util.Set;

/**
 * The packages that a program needs, whichever field of whichever manifest names them.
 *
 * @param imported for a package's folder, what its files import
 * @param programs the commands that {@code start} calls
 * @param byName what the target needs beside those, from wherever the monorepo has it
 */
public record RuntimeNeeds(Map<String, Set<String>> imported, Set<String> programs, Set<String> byName) {
    public static final RuntimeNeeds NONE = new RuntimeNeeds(Map.of(), Set.of(), Set.of());
}
