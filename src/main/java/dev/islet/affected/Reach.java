package dev.islet.affected;

/** How much of a package counts. */
enum Reach {
    /** It ships: its files, its production dependencies and what its program loads. */
    SHIPPED,
    /** The same, where the program may load its tests and configs too. */
    LOADED,
    /** A build sees it: also its devDependencies, and every path that its files and scripts name. */
    BUILT;

    Reach ofDependencies() {
        return this == BUILT ? BUILT : SHIPPED;
    }

    Reach orLoaded() {
        return this == BUILT ? BUILT : LOADED;
    }
}
