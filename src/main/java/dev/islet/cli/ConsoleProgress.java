package dev.islet.cli;

import dev.islet.build.Progress;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.problem.Problem;
import java.util.List;

/** Prints as much of a job as its {@code logLevel} asks for. */
final class ConsoleProgress implements Progress {
    private static final List<String> LEVELS = Option.LOG_LEVEL.choices();

    private final Terminal terminal;
    private final int level;

    ConsoleProgress(Terminal terminal, Options options) {
        this.terminal = terminal;
        this.level = LEVELS.indexOf(options.text(Option.LOG_LEVEL).orElse("info"));
    }

    @Override
    public void phase(String name) {
        debug("Phase: " + name);
    }

    @Override
    public void log(String line) {
        print("info", line);
    }

    /** An interrupt ends the whole process, and its children with it. */
    @Override
    public boolean cancelled() {
        return false;
    }

    void debug(String line) {
        print("debug", line);
    }

    void warn(Problem warning) {
        print("warn", "warning " + warning.describe());
    }

    private void print(String severity, String line) {
        if (LEVELS.indexOf(severity) >= level) {
            terminal.err().println(line);
        }
    }
}
