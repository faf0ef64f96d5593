package dev.islet.action;

import dev.islet.problem.Problem;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * How a process ended.
 *
 * @param tail the end of its output
 */
public record ProcessOutcome(int exitCode, boolean timedOut, List<String> tail) {
    private static final int SHOWN_LINES = 20;
    private static final int SHOWN_LENGTH = 300;

    /** Progress, deprecations and stack frames, which would push the cause out of sight. */
    private static final Pattern NOISE = Pattern.compile(
            "(\\S+ +\\| +)?(Progress: |Packages: [+-]|Downloading |[+-]+$)|Scope: |Lockfile is up to date|Packages are |\\s+(Content-addressable|Virtual) store"
                    + "|\\W*WARN\\W+(deprecated|Unsupported engine|\\d+ deprecated|The metadata of)|npm (warn|WARN) (deprecated|EBADENGINE|cleanup)|npm (notice|error A complete log)"
                    + "|\\[\\d/\\d] |info Visit |warning .*(peer dependency|deprecated)|\\W*YN00(13|00: [┌└]|02|60|86)|(\\S+: )?\\s+at \\S");

    private static final Pattern NO_NETWORK = Pattern.compile(
            "ENOTFOUND|EAI_AGAIN|ENETUNREACH|getaddrinfo|fetch failed|Failed to fetch|from Google Fonts|Could not resolve host");

    public boolean succeeded() {
        return exitCode == 0 && !timedOut;
    }

    public ProcessOutcome replacing(String text, String replacement) {
        return new ProcessOutcome(
                exitCode,
                timedOut,
                tail.stream().map(line -> line.replace(text, replacement)).toList());
    }

    public Optional<String> firstLine(Pattern pattern) {
        return tail.stream()
                .filter(pattern.asPredicate())
                .findFirst()
                .map(String::strip)
                .map(ProcessOutcome::shortened);
    }

    /** Whether it tells of a host that it couldn't reach. */
    public boolean lacksNetwork() {
        return firstLine(NO_NETWORK).isPresent();
    }

    public String lastLines() {
        List<String> telling =
                tail.stream().filter(line -> !NOISE.matcher(line).lookingAt()).toList();
        return telling.subList(Math.max(0, telling.size() - SHOWN_LINES), telling.size()).stream()
                .map(ProcessOutcome::shortened)
                .collect(Collectors.joining("\n"));
    }

    private static String shortened(String line) {
        return line.length() > SHOWN_LENGTH ? line.substring(0, SHOWN_LENGTH) + "…" : line;
    }

    /** The end of a sentence that starts with what was run. */
    public String describe() {
        return "exited with code " + exitCode
                + (tail.isEmpty() ? " and no output." : "." + Problem.BEFORE_OUTPUT + lastLines());
    }
}
