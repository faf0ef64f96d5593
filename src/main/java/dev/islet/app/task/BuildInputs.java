package dev.islet.app.task;

import dev.islet.inputs.InputGraph;
import dev.islet.workspace.Workspace;
import java.util.Map;
import java.util.Set;

/**
 * What the builds of some packages need beyond their own folders. Paths are from the repository's root.
 *
 * @param paths files and folders of the workspace that belong to no package
 * @param packageDirs other workspace packages, reached by references, extends, or paths that are really imported
 * @param rewritten new text for tsconfig files that refer to packages which are left out
 * @param aboveWorkspace files and folders outside the workspace root, for which no layout has a place
 */
public record BuildInputs(
        Set<String> paths, Set<String> packageDirs, Map<String, String> rewritten, Set<String> aboveWorkspace) {

    /**
     * The needs of reached packages are included, but not their manifests' dependencies: add those and ask again.
     *
     * @param kept the folders of packages and subprojects
     * @param taskWords for a folder, the words of the tasks that run there beside its usual scripts
     */
    public static BuildInputs of(Workspace workspace, Set<String> kept, Map<String, Set<String>> taskWords) {
        return new ShippedInputs(InputGraph.withoutMentions(workspace), kept, taskWords).find();
    }
}
