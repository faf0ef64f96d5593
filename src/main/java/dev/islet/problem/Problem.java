package dev.islet.problem;

import org.jspecify.annotations.Nullable;

/** An error or warning as clients see it. {@code file} is a path from the repository's root. */
public record Problem(
        String code,
        String message,
        @Nullable String hint,
        @Nullable String file,
        @Nullable Integer line) {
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

    /** The message's first line. Any further ones quote a program. */
    public String headline() {
        return message.lines().findFirst().orElse("").replace(" Its last lines:", "");
    }

    /** The form for a terminal or a log. */
    public String describe() {
        String place = file == null || (line == null && message.contains(file))
                ? ""
                : " (" + file + (line == null ? "" : ":" + line) + ")";
        return code + ": " + message + place + (hint == null ? "" : "\n" + hint);
    }
}
