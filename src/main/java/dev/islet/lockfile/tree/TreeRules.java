package dev.islet.lockfile.tree;

import dev.islet.lockfile.LockedPackage;
import java.util.Map;

/** What a format and its source tree ask of a placement. */
public interface TreeRules {
    /** Whether the node stood in the source's top node_modules. Undeclared imports find such a node, so it stays there if it can. */
    default boolean wasHoisted(LockedPackage node) {
        return false;
    }

    /** Whether the node came inside another package, by bundling or a shrinkwrap file, and can't leave it. */
    default boolean isEnclosed(LockedPackage node) {
        return false;
    }

    /** The enclosed nodes directly in this node's node_modules, by name. */
    default Map<String, LockedPackage> enclosedIn(LockedPackage node) {
        return Map.of();
    }

    /** Whether the manager never hoists the node. */
    default boolean staysWithDependent(LockedPackage node) {
        return false;
    }

    /** Whether a package looks into the node_modules of another package whose folder holds it. */
    default boolean nestsFolders() {
        return true;
    }
}
