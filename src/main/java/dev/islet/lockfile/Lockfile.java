package dev.islet.lockfile;

import dev.islet.document.Json;
import dev.islet.workspace.Project;
import java.util.List;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** One workspace's lockfile: its resolved graph, and the way to write a part of it. Not thread-safe. */
public interface Lockfile {
    LockedPackage nodeOf(Project project);

    /**
     * All that the manager installs for a node. A project's peer may repeat one of its devDependencies. Throws if the
     * lockfile is behind the manifest, or lacks something that it must have.
     */
    List<LockedDependency> edges(LockedPackage node);

    /** The required peers that the manager doesn't install, but leaves to whoever depends on the node. */
    default List<String> openPeers(LockedPackage node) {
        return List.of();
    }

    /** Whether a package gets each peer from its dependent, where that has one, whatever its own edge says. */
    default boolean takesPeersFromDependents() {
        return false;
    }

    /** What the lockfile repeats of a third-party package's manifest, under the manifest's names. */
    default JsonNode manifestFields(LockedPackage node) {
        return node.entry();
    }

    /** What {@link #write} takes over from this lockfile for a node, beside its edges. */
    default JsonNode carriedOver(LockedPackage node) {
        return node.isWorkspace() ? Json.object() : node.entry();
    }

    /** Whether the lockfile says that a package has commands, but not which. */
    default boolean hasUnnamedCommands(LockedPackage node) {
        return false;
    }

    /** Each third-party package in the whole lockfile, as {@code name@version}. Of several files, those read so far count. */
    Set<String> releases();

    /** Writes the lockfile and the settings of a cut, and adjusts its manifests, so that a frozen install accepts all three. */
    void write(PrunedWorkspace cut);
}
