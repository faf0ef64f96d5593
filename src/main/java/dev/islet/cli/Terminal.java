package dev.islet.cli;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/**
 * A command's surroundings. Results go to {@code out}; progress and problems go to {@code err}.
 *
 * @param watched whether {@code err} is a screen on which a line can be redrawn
 */
record Terminal(Path folder, Map<String, String> environment, PrintStream out, PrintStream err, boolean watched) {
    static Terminal ofThisProcess() {
        boolean watched = !System.getenv().getOrDefault("TERM", "dumb").equals("dumb") && errIsAScreen();
        return new Terminal(Path.of("").toAbsolutePath(), System.getenv(), System.out, System.err, watched);
    }

    /** Java's console speaks only of standard input and output, so Linux is asked itself. */
    @SuppressWarnings("SystemConsoleNull") // Java 17 has no Console.isTerminal.
    private static boolean errIsAScreen() {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString().matches("/dev/(pts/|tty).*");
        } catch (IOException | UnsupportedOperationException notLinux) {
            return System.console() != null;
        }
    }
}
