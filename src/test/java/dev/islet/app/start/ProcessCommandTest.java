package dev.islet.app.start;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProcessCommandTest {
    @Test
    void aPlainCallNeedsNoShell() {
        assertThat(ProcessCommand.of("LEVEL='a b' node --title \"my api\" main.js"))
                .isEqualTo(new ProcessCommand(List.of("node", "--title", "my api", "main.js"), Map.of("LEVEL", "a b")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "WORD=tide node main.js",
                "true && WORD=tide node main.js",
                "(cd / && true); WORD=${X:-tide} node main.js 2>&1",
                "export WORD=tide; exec node main.js"
            })
    void theProgramItselfGetsSigterm(String line, @TempDir Path dir) throws Exception {
        Files.writeString(
                dir.resolve("main.js"),
                "process.on('SIGTERM', () => process.exit(7)); console.log(process.env.WORD); setTimeout(() => {}, 60000);");
        ProcessCommand command = ProcessCommand.of(line);
        ProcessBuilder builder = new ProcessBuilder(command.arguments()).directory(dir.toFile());
        builder.environment().putAll(command.variables());
        Process process = builder.start();

        assertThat(process.inputReader().readLine()).isEqualTo("tide");
        process.destroy();

        assertThat(process.waitFor()).isEqualTo(7);
    }

    @ParameterizedTest
    @ValueSource(strings = {"node main.js | pino-pretty", "if true; then node main.js; fi", "node a.js & node b.js"})
    void aShellThatHasMoreToDoStays(String line) {
        assertThat(ProcessCommand.of(line).arguments()).containsExactly("/bin/sh", "-c", line);
    }
}
