package dev.islet.app.runtime;

import java.util.Map;
import java.util.Set;

/**
 * The packages that a program needs, whichever field of whichever manifest names them.
 *
 * @param imported for a package's folder, what its files import
 * @param programs the commands that {@code start} calls
 * @param byFramework what a framework's server needs beside those
 */
public record RuntimeNeeds(Map<String, Set<String>> imported, Set<String> programs, Set<String> byFramework) {
    public static final RuntimeNeeds NONE = new RuntimeNeeds(Map.of(), Set.of(), Set.of());
}
