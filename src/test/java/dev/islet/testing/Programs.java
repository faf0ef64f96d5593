package dev.islet.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** Runs real programs for tests. */
public final class Programs {
    /** Where tests keep Node and the package managers, so that each is fetched once a machine. */
    public static final Path TOOLS = Path.of(System.getProperty("user.home"), ".cache", "islet", "tools");

    /** For crane and Gitea, which bin/test installs here if the machine lacks them. */
    public static final Map<String, String> WITH_CONDA =
            Map.of("PATH", System.getenv("PATH") + ":" + TOOLS.resolveSibling("conda/bin"));

    private Programs() {}

    /** The output of a shell line that must succeed. */
    public static String run(Path folder, Map<String, String> environment, String line) {
        try {
            Process process = start(folder, environment, line);
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            assertThat(process.waitFor()).as("%s%n%s", line, output).isZero();
            return output.strip();
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    public static Process start(Path folder, Map<String, String> environment, String line) throws IOException {
        ProcessBuilder builder = new ProcessBuilder("/bin/sh", "-c", line)
                .directory(folder.toFile())
                .redirectErrorStream(true);
        builder.environment().putAll(environment);
        return builder.start();
    }
}
