package dev.islet.build.sandbox;

import java.util.List;
import java.util.stream.Collectors;

/**
 * How a process ended.
 *
 * @param tail the end of its output
 */
public record ProcessOutcome(int exitCode, boolean timedOut, List<String> tail) {
    private static final int SHOWN_LINES = 20;
    private static final int SHOWN_LENGTH = 300;

    public boolean succeeded() {
        return exitCode == 0 && !timedOut;
    }

    String lastLines() {
        return tail.subList(Math.max(0, tail.size() - SHOWN_LINES), tail.size()).stream()
                .map(line -> line.length() > SHOWN_LENGTH ? line.substring(0, SHOWN_LENGTH) + "…" : line)
                .collect(Collectors.joining("\n"));
    }

    /** The end of a sentence that starts with what was run. */
    public String describe() {
        return "exited with code " + exitCode
                + (tail.isEmpty() ? " and no output." : ". Its last lines:\n" + lastLines());
    }
}
