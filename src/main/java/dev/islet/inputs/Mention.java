package dev.islet.inputs;

import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;

/**
 * Something that a file names.
 *
 * @param text a path that starts at the file is given from the repository's root
 * @param file for a path, the file that has it
 * @param forDevelopment whether the file is a test or a tool's config
 */
record Mention(Kind kind, String text, String file, boolean forDevelopment) {
    enum Kind {
        /** An import that isn't relative. */
        MODULE,
        RELATIVE_IMPORT,
        /** Where a symbolic link leads. */
        LINK,
        /** A style sheet's import that isn't relative. */
        STYLE_MODULE,
        /** A style sheet's relative import or {@code url()}. */
        STYLE_PATH,
        /** A tsconfig file itself. */
        TSCONFIG,
        /** The file imports what looks like a test or a config. */
        LOADS_DEVELOPMENT_FILE,
        /** Any other path that may start at the file. */
        PATH_FROM_FILE,
        /** A path that may start at the working folder or at a root. */
        PATH_FROM_ANYWHERE,
        /** A string that may be the name of a package, or of a file at the root. */
        QUOTED
    }

    static Mention ofName(Kind kind, String name) {
        return new Mention(kind, name, "", false);
    }

    static Mention fromFile(Kind kind, Entry file, String written) {
        return new Mention(kind, RepoPaths.resolve(RepoPaths.parent(file.path()), written), file.path(), false);
    }

    boolean staysIn(String folder) {
        return switch (kind) {
            case RELATIVE_IMPORT, LINK, STYLE_PATH, PATH_FROM_FILE -> RepoPaths.contains(folder, text);
            default -> false;
        };
    }

    /** A link ships with what it leads to, wherever it stands. */
    Mention inDevelopmentFile() {
        return new Mention(kind, text, file, kind != Kind.LINK);
    }
}
