package dev.islet.task;

import java.util.Set;

/**
 * What is built beyond the target's own packages.
 *
 * @param packages the folders of more packages, from the workspace root
 * @param asItsAuthor whether the whole workspace is installed with all its hooks, and built by the root's own script
 */
public record BuildExtent(Set<String> packages, boolean asItsAuthor) {
    public static final BuildExtent PLANNED = new BuildExtent(Set.of(), false);
}
