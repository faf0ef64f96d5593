package dev.islet.isolate.files;

import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.Option;
import dev.islet.isolate.Selection;
import dev.islet.isolate.manifest.InstallFiles;
import dev.islet.source.Entry;
import java.util.List;

/** The files that a target is built from: each package's sources, the root's configs, and what those reach. */
public final class WorkspaceFiles {
    private WorkspaceFiles() {}

    public static ArtifactPlan assemble(Selection selection, InstallFiles installation, BuiltTree built) {
        GatheredFiles gathered =
                new GatheredFiles(selection, built, ArtifactAssembly.placesOf(selection, installation), path -> false);
        ArtifactAssembly assembly = new ArtifactAssembly(selection, installation, built, gathered);
        FilesBesidePackages beside = new FilesBesidePackages(selection, installation, built, gathered);
        assembly.addInstallFiles();
        assembly.forEachPackage((place, project) -> {
            if (project.dir().isEmpty() && selection.rootIsOnlyAFrame()) {
                beside.addRootFrame();
            } else {
                Entry folder = built.tree()
                        .find(selection.workspace().pathOf(project.dir()))
                        .orElseThrow();
                assembly.addPackage(place, project, gathered.packer().sources(folder, built.outputs()));
            }
        });
        beside.addBuildInputs();
        // It is built after it is unpacked, so neither its build folder nor its entry points need exist.
        return assembly.finish(List.of(Option.TSCONFIG_PATH), files -> List.of());
    }
}
