package dev.islet.job.log;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps text from a repository or a host on its own line of a log, where it can't pass for one of Islet's. */
public final class LogLines {
    /** Escape sequences and backspaces count too: they move a terminal's cursor. */
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}&&[^\\t\\x00]]");

    private LogLines() {}

    public static String escape(String text) {
        return CONTROL.matcher(text).replaceAll(found -> Matcher.quoteReplacement(spell(text.charAt(found.start()))));
    }

    private static String spell(char control) {
        return switch (control) {
            case '\n' -> "\\n";
            case '\r' -> "\\r";
            default -> "\\u%04x".formatted((int) control);
        };
    }
}
