package dev.islet.manager;

import dev.islet.document.Documents;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** All that Islet knows of one package manager. No method has a default, so a new manager can't forget one. */
public interface PackageManager {
    ManagerFacts facts();

    /** Whether a workspace that uses this manager's command means this manager, since two may share a command. */
    boolean claims(SourceTree tree, String root, @Nullable String pinnedVersion);

    Lockfile readLockfile(Workspace workspace);

    /** Writes the settings of an artifact that has no lockfile, and makes its packages a workspace. */
    void writeUnlocked(PrunedWorkspace cut);

    /** The registries and tokens in the manager's own settings file, under their keys in .npmrc. */
    Map<String, String> registrySettings(Workspace workspace);

    /** For a repository that pins none, the versions that accept its lockfile as it is; empty if any does. */
    String versionFor(Workspace workspace);

    /** Whether its install lets every package find those that only others depend on. */
    boolean hoists(Workspace workspace);

    /** @param flat whether to hoist all into {@code node_modules}, whatever the repository prefers */
    String installCommand(boolean frozen, boolean flat);

    /** A shell line that runs an install command so that it takes the optional packages of another machine. It may take more. */
    String installFor(Machine machine, String command);

    /** What, after the install command, keeps it from running any script. */
    String withoutScripts();

    /** @param cache the repository's download cache, which only an install may write */
    Map<String, String> environment(String cache, String home, boolean installing);

    /** What an install needs, besides the home folder's .npmrc, to use the operator's registries. */
    RegistryAccess.Setup setupFor(RegistryAccess access);

    /** The folders into which an install copied each workspace package, before that was built. */
    Map<String, List<String>> injectedCopies(Documents installed, String root);

    BuildpackSupport buildpack(Workspace workspace);
}
