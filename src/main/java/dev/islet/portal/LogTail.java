package dev.islet.portal;

/**
 * The end of a log, as much as a page shows quickly.
 *
 * @param cut whether lines before it are left out
 */
public record LogTail(String text, boolean cut) {
    public static final int LONGEST = 200_000;

    public static LogTail of(String log) {
        return log.length() <= LONGEST
                ? new LogTail(log, false)
                : new LogTail(log.substring(log.length() - LONGEST).replaceFirst("^[^\n]*\n(?!\\z)", ""), true);
    }
}
