package dev.islet.task;

import dev.islet.action.ActionRunner;
import dev.islet.action.InputTree;
import dev.islet.action.ToolVersions;
import dev.islet.archive.ArtifactFile;
import dev.islet.pack.EnvFiles;
import dev.islet.pack.Packer;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The checkout in which a build ran, as its last task left it. */
public final class BuiltCheckout {
    private final Workspace workspace;
    private final BuildGraph graph;
    private final ActionSources built;

    /** What is done there. */
    public interface Work<T> {
        /** @param files the whole commit, each file watched */
        T in(FrozenInstaller.Installed install, InputTree files) throws IOException;
    }

    BuiltCheckout(Workspace workspace, BuildGraph graph, ActionSources built) {
        this.workspace = workspace;
        this.graph = graph;
        this.built = built;
    }

    public ToolVersions tools() {
        return graph.installation().pins();
    }

    public <T> T with(ActionRunner actions, Work<T> work) throws IOException {
        InputTree all = StubbedView.ofEverything(built).inputs(any -> true);
        Packer packer = new Packer(workspace.documents(), "", Set.of());
        // A developer's own settings would let the program get further here than any artifact could.
        List<ArtifactFile> files = all.files().stream()
                .filter(file -> !EnvFiles.isEnvFile(RepoPaths.name(file.path()))
                        || workspace
                                .tree()
                                .find(file.path())
                                .filter(packer::isUntracked)
                                .isEmpty())
                .toList();
        Map<String, String> watched = files.stream()
                .filter(file -> file.kind() != Entry.Kind.DIRECTORY
                        && !graph.installation().isInstallFile(file)
                        && !graph.installation().isManagers(file.path()))
                .collect(Collectors.toMap(ArtifactFile::path, ArtifactFile::path));
        InputTree inputs = new InputTree(
                files,
                all.generated(),
                all.removed(),
                Set.of(),
                actions.executor().seesTouches() ? watched : Map.of(),
                Set.of(),
                Set.of());
        return FrozenInstaller.with(
                graph.installation(), graph.sources(), actions, install -> work.in(install, inputs));
    }
}
