package dev.islet.inputs;

/** When an input is read. */
public enum Phase {
    /** A package ships as it is: its production dependencies count, and what its program loads. */
    RUN,
    /** A build sees it: also its devDependencies, and every path that its files and scripts name. */
    BUILD
}
