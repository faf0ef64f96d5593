package dev.islet.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.testing.NodeRepo;
import dev.islet.testing.Programs;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command line on a real terminal, which {@code script} provides. */
@Tag("full")
class ScreenTest {
    @TempDir
    Path dir;

    @Test
    void aLongJobShowsItsPhaseAndTimeAndEndsWithACommandThatWorks() {
        new NodeRepo(dir)
                .pack(
                        "app",
                        "`scripts`: {`build`: `sleep 2 && cp -r src dist`, `start`: `node dist/index.js`}",
                        "console.log('high tide')")
                .lock();
        String command =
                "java -XX:TieredStopAtLevel=1 -cp \"$CLASSES\" dev.islet.cli.Main isolate packages/app --verify=false";
        Map<String, String> environment = Map.of(
                "CLASSES",
                Stream.of(System.getProperty("java.class.path").split(":"))
                        .map(entry -> Path.of(entry).toAbsolutePath().toString())
                        .collect(Collectors.joining(":")),
                "TERM",
                "xterm");

        String screen = Programs.run(dir, environment, "script -qec '" + command + "' /dev/null");

        assertThat(screen).containsPattern("\\[build] 0:\\d\\d").contains("Isolated @acme/app");
        String next = screen.replaceFirst("(?s).*Start it: ([^\r\n]*).*", "$1");
        assertThat(Programs.run(dir, Map.of("npm_config_audit", "false"), next)).endsWith("high tide");
        assertThat(Programs.run(dir, environment, command))
                .contains("Start it: " + next)
                .doesNotContain("\033");
    }
}
