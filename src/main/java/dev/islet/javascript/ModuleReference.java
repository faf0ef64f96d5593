package dev.islet.javascript;

/**
 * One place where a file names another module.
 *
 * @param offset where the specifier stands in the file's bytes
 */
public record ModuleReference(String specifier, Form form, Certainty certainty, int offset) {
    /** It decides how the specifier is resolved. */
    public enum Form {
        IMPORT,
        REQUIRE,
        /** {@code new URL(path, import.meta.url)}: a file or folder that is read, not loaded. */
        URL
    }

    /** How sure it is that the program needs the module, the surest first. */
    public enum Certainty {
        /** It is loaded with the file. */
        ALWAYS,
        /** It is loaded if some function runs, or it may be a type alone. */
        LIKELY,
        /** It stands behind a condition or in a {@code try}. */
        GUARDED;

        public Certainty and(Certainty other) {
            return compareTo(other) >= 0 ? this : other;
        }
    }

    public boolean isRelative() {
        return form == Form.URL || specifier.matches("\\.\\.?(/.*)?");
    }
}
