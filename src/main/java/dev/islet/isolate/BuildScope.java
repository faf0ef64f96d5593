package dev.islet.isolate;

import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What a build needs in the {@code workspace} layout beyond what manifests and tsconfig files say.
 *
 * @param rootTools the root's dependencies to install; empty for all
 * @param hoisted packages that it finds only because another workspace package depends on them
 * @param alsoNeeded the folders of more packages and subprojects, from the workspace root
 * @param taskWords for a folder of the repository, the words of the tasks that run there
 */
public record BuildScope(
        Optional<Set<String>> rootTools,
        Set<String> hoisted,
        Set<String> alsoNeeded,
        Map<String, Set<String>> taskWords) {
    public static final BuildScope NONE = new BuildScope(Optional.empty(), Set.of(), Set.of(), Map.of());
}
