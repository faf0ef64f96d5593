package dev.islet.cli;

import dev.islet.build.Progress;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.problem.Problem;
import java.util.List;
import java.util.Optional;

/** Prints as much of a job as its {@code logLevel} asks for, and on a screen its phase and time until it is closed. */
final class ConsoleProgress implements Progress, AutoCloseable {
    private static final List<String> LEVELS = Option.LOG_LEVEL.choices();

    private final Terminal terminal;
    private final int level;
    private final Optional<StatusLine> status;

    ConsoleProgress(Terminal terminal, Options options) {
        this.terminal = terminal;
        this.level = LEVELS.indexOf(options.text(Option.LOG_LEVEL).orElse("info"));
        this.status =
                terminal.watched() && prints("info") ? Optional.of(new StatusLine(terminal.err())) : Optional.empty();
    }

    @Override
    public void phase(String name) {
        debug("Phase: " + name);
        status.ifPresent(line -> line.phase(name));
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

    private boolean prints(String severity) {
        return LEVELS.indexOf(severity) >= level;
    }

    private void print(String severity, String line) {
        if (prints(severity)) {
            status.ifPresentOrElse(
                    below -> below.println(line), () -> terminal.err().println(line));
        }
    }

    @Override
    public void close() {
        status.ifPresent(StatusLine::close);
    }
}
