package dev.islet.manager;

import dev.islet.document.Documents;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** All that Islet knows of one package manager. Only what most managers have no use for has a default. */
public interface PackageManager {
    ManagerFacts facts();

    /** Whether a workspace that uses this manager's command means this manager, since two may share a command. */
    default boolean claims(SourceTree tree, String root, @Nullable String pinnedVersion) {
        return true;
    }

    Lockfile readLockfile(Workspace workspace);

    /** Writes the settings of an artifact that has no lockfile, and makes its packages a workspace. */
    void writeUnlocked(PrunedWorkspace cut);

    /** The registries and tokens in the manager's own settings file, under their keys in .npmrc. */
    Map<String, String> registrySettings(Workspace workspace);

    /** The registry that a locked package names itself, whatever its scope. */
    default Optional<String> namedRegistryOf(Workspace workspace, LockedPackage node) {
        return Optional.empty();
    }

    /** For a repository that pins none, the versions that accept its lockfile as it is; empty if any does. */
    String versionFor(Workspace workspace);

    /** Whether its install lets every package find those that only others depend on. */
    boolean hoists(Workspace workspace);

    /** @param flat whether to hoist all into {@code node_modules}, whatever the repository prefers */
    String installCommand(boolean frozen, boolean flat);

    /** A shell line that runs an install command so that it takes the optional packages of another machine. It may take more. */
    String installFor(Machine machine, String command);

    /** @param cache the repository's download cache, which only an install may write */
    Map<String, String> environment(String cache, String home, boolean installing);

    /** What an install needs, besides the home folder's .npmrc, to use the operator's registries. */
    default RegistryAccess.Setup setupFor(RegistryAccess access) {
        return new RegistryAccess.Setup(Map.of(), Map.of());
    }

    /** The folders into which an install copied each workspace package, before that was built. */
    default Map<String, List<String>> injectedCopies(Documents installed, String root) {
        return Map.of();
    }

    BuildpackSupport buildpack(Workspace workspace);
}
