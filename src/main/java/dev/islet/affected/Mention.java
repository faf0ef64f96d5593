package dev.islet.affected;

/**
 * Something that a file names.
 *
 * @param file for a path, the file that has it
 * @param aside whether the file is a test or a tool's config, which the program itself doesn't load
 */
record Mention(Kind kind, String text, String file, boolean aside) {
    Mention(Kind kind, String text) {
        this(kind, text, "", false);
    }

    enum Kind {
        /** An import that isn't relative. */
        MODULE,
        /** A relative import, or where a symbolic link leads. */
        IMPORT,
        /** Any other path that may start at the file. */
        PATH_FROM_FILE,
        /** A path that may start at the working folder or at a root. */
        PATH_FROM_ANYWHERE,
        /** A string that may be the name of a package, or of a file at the root. */
        QUOTED,
        /** A tsconfig file itself. */
        TSCONFIG,
        /** The program does import a file that looks like a test or a config. */
        LOADS_ASIDE
    }

    boolean isPath() {
        return startsAtFile() || kind == Kind.PATH_FROM_ANYWHERE;
    }

    boolean startsAtFile() {
        return kind == Kind.IMPORT || kind == Kind.PATH_FROM_FILE || kind == Kind.TSCONFIG;
    }
}
