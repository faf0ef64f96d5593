package dev.islet.app.task;

import dev.islet.document.Documents;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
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

    /** The needs of reached packages are included, but not their manifests' dependencies: add those and ask again. */
    public static BuildInputs of(
            Documents documents,
            String workspaceRoot,
            Set<String> keptPackageDirs,
            Map<String, String> packageDirsByName) {
        return new BuildInputSearch(documents, workspaceRoot, packageDirsByName, Map.of()).from(keptPackageDirs);
    }

    /** The same, with subprojects as if they were packages. */
    public static BuildInputs of(Workspace workspace, Set<String> kept, Map<String, Set<String>> taskWords) {
        return search(workspace, taskWords).from(kept);
    }

    /** The folders of the packages and subprojects whose output the build in a folder may need. */
    static Set<String> usedBy(Workspace workspace, String folder) {
        Optional<Project> own = workspace.holding(folder);
        return search(workspace, Map.of())
                .usedBy(
                        folder,
                        name -> own.filter(project -> project.declares(name)).isEmpty()
                                && !workspace.rootProject().declares(name));
    }

    private static BuildInputSearch search(Workspace workspace, Map<String, Set<String>> taskWords) {
        Map<String, String> folders = new HashMap<>(workspace.foldersByName());
        workspace
                .subprojects()
                .forEach(subproject -> folders.put("./" + subproject.dir(), workspace.pathOf(subproject.dir())));
        return new BuildInputSearch(workspace.documents(), workspace.root(), folders, taskWords);
    }
}
