package dev.islet.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.testing.Programs;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** One run of the command line, in this process. */
record CommandRun(int exitCode, String out, String err) {
    static CommandRun islet(Path folder, Map<String, String> variables, String... args) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Map<String, String> environment = new HashMap<>(System.getenv());
        environment.put("ISLET_CACHE_DIR", Programs.TOOLS.getParent().toString());
        environment.putAll(variables);
        int code = Main.run(
                new Terminal(
                        folder,
                        environment,
                        new PrintStream(out, true, UTF_8),
                        new PrintStream(err, true, UTF_8),
                        false),
                args);
        return new CommandRun(code, out.toString(UTF_8), err.toString(UTF_8));
    }

    static CommandRun islet(Path folder, String... args) {
        return islet(folder, Map.of(), args);
    }

    CommandRun succeeded() {
        assertThat(exitCode).as(err).isZero();
        return this;
    }

    CommandRun failedWith(String... parts) {
        assertThat(exitCode).as(err).isEqualTo(1);
        assertThat(err).contains(parts);
        return this;
    }
}
