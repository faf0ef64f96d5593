package dev.islet.problem;

import org.jspecify.annotations.Nullable;

/** An error or warning as clients see it. {@code file} is a path from the repository's root. */
public record Problem(
        String code,
        String message,
        @Nullable String hint,
        @Nullable String file,
        @Nullable Integer line) {
    public static final String BEFORE_OUTPUT = " Its last lines:\n";

    public static Problem of(Code code, String message) {
        return new Problem(code.id(), message, null, null, null);
    }

    public Problem withHint(String hint) {
        return new Problem(code, message, hint, file, line);
    }

    public Problem inFile(String file) {
        return new Problem(code, message, hint, file, line);
    }

    public Problem atLine(int line) {
        return new Problem(code, message, hint, file, line);
    }

    /** The message, up to where it quotes a program. */
    public String headline() {
        return message.split(BEFORE_OUTPUT, 2)[0];
    }

    /** The lines of a program that the message ends with; empty if it has none. */
    public String quotedOutput() {
        return message.substring(Math.min(message.length(), headline().length() + BEFORE_OUTPUT.length()));
    }

    /** The form for a terminal or a log. */
    public String describe() {
        String place = file == null || (line == null && message.contains(file))
                ? ""
                : " (" + file + (line == null ? "" : ":" + line) + ")";
        return code + ": " + message + place + (hint == null ? "" : "\n" + hint);
    }
}
