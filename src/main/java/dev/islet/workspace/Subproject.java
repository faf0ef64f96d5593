package dev.islet.workspace;

/**
 * An application or library that has no package.json of its own, and uses the root's.
 *
 * @param dir from the workspace root
 */
public record Subproject(String name, String dir, Tool tool) {
    /** What declares and builds it. */
    public enum Tool {
        NX,
        NEST
    }
}
