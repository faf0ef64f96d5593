package dev.islet.runnable.install;

import dev.islet.action.ActionRunner;
import dev.islet.archive.ArtifactFile;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.problem.Limits;
import dev.islet.source.Entry;
import dev.islet.task.FrozenInstaller;
import dev.islet.task.InstallInputs;
import java.io.IOException;
import java.util.List;

/** Adds an artifact's production node_modules. */
public final class Installer {
    private Installer() {}

    public static AssembledArtifact install(
            AssembledArtifact artifact, InstallInputs installation, Limits limits, ActionRunner actions)
            throws IOException {
        int executedBefore = actions.executed();
        FrozenInstaller.Installed install = FrozenInstaller.with(installation, actions, done -> done);
        if (actions.executed() == executedBefore) {
            actions.progress().log("Reusing the node_modules of an earlier job.");
        }
        List<ArtifactFile> made = install.result().files().stream()
                .filter(file -> file.kind() != Entry.Kind.DIRECTORY && !installation.isYarns(file.path()))
                .toList();
        List<ArtifactFile> files =
                FlatModules.add(artifact.plan().files(), installation, made, artifact.runFromSource());
        limits.requireArtifactWithin("The artifact with its node_modules", files.size(), ArtifactFile.sizeOf(files));
        return artifact.with(artifact.plan().withFiles(files).withMoreWarnings(install.warnings()));
    }
}
