package dev.islet.runnable.check;

import dev.islet.problem.Problem;

/**
 * What a program's output says is missing.
 *
 * @param name of the package, or the path of the file from the repository's root
 * @param problem the error, should nothing mend it
 */
public record Lack(Kind kind, String name, Problem problem) {
    public enum Kind {
        PACKAGE,
        /** The built repository has it. */
        FILE,
        /** The same, but the program looks for it by a path that leaves the artifact. */
        FILE_OUTSIDE,
        /** Code that no task has made, or that its runtime can't load. */
        CODE,
        /** Data at a path that git ignores. A build may be meant to write it, or the operator. */
        IGNORED_DATA
    }
}
