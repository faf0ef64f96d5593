package dev.islet.isolate;

import dev.islet.source.SourceTree;
import java.util.Set;

/**
 * A tree after a build.
 *
 * @param outputs the paths that the build added or changed, files or whole folders; they ship although git ignores them
 * @param ran whether there was a build, install hooks included
 */
public record BuiltTree(SourceTree tree, Set<String> outputs, boolean ran) {
    public static BuiltTree nothing(SourceTree tree) {
        return new BuiltTree(tree, Set.of(), false);
    }
}
