package dev.islet.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.islet.testing.NodeRepo;
import dev.islet.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(OS.LINUX)
class Utf8RelaunchTest {
    private static final String ISLET =
            System.getProperty("java.home") + "/bin/java -XX:TieredStopAtLevel=1 " + Main.class.getName();
    private static final Map<String, String> C_LOCALE = Map.of(
            "LC_ALL",
            "C",
            "CLASSPATH",
            Stream.of(System.getProperty("java.class.path").split(":"))
                    .map(entry -> Path.of(entry).toAbsolutePath().toString())
                    .collect(Collectors.joining(":")));

    @TempDir
    Path dir;

    @Test
    void namesAndArgumentsBeyondAsciiSurvive() {
        new NodeRepo(dir.resolve("büro"))
                .pack("app", "", "")
                .file("packages/app/café.txt", "crème")
                .lock();

        Programs.run(dir.resolve("büro/packages/app"), C_LOCALE, ISLET + " isolate -o \"l'été \\$x\"");

        assertThat(dir.resolve("büro/packages/app/l'été $x/café.txt")).hasContent("crème");
    }

    @Test
    void theExitCodeIsPassedOn() {
        assertThat(Programs.run(dir, C_LOCALE, ISLET + " isolat; echo $?")).endsWith("\n2");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theServiceEndsWithItsLauncher(boolean killed) throws IOException {
        Process launcher = Programs.start(
                dir, C_LOCALE, "exec " + ISLET + " serve --server.port=0 --islet.data-dir=données >log 2>&1");
        try {
            await().atMost(Duration.ofMinutes(2)).until(() -> Files.exists(dir.resolve("données")));
            ProcessHandle service = launcher.children().findFirst().orElseThrow();

            if (killed) {
                launcher.destroyForcibly();
            } else {
                launcher.destroy();
            }

            // An orphan that nobody reaps still counts as alive, but has no command.
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> service.info().command().isEmpty());
        } finally {
            launcher.destroyForcibly();
        }
    }
}
