package dev.islet.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VitalThreadsTest {
    @Test
    void theProcessOutlivesAnyThreadButAVitalOne(@TempDir Path dir) throws IOException {
        Path log = dir.resolve("log");
        Process service = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Dying.class.getName(),
                        "--server.port=0",
                        "--islet.data-dir=" + dir.resolve("data"))
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();

        assertThat(service.onExit().join().exitValue()).isEqualTo(VitalThreads.EXIT_CODE);
        assertThat(Files.readString(log)).containsSubsequence("The thread minor died", "Islet exits", "-Poller died");
    }

    /** Tells the real threads' handlers what the JVM would. */
    static final class Dying {
        private Dying() {}

        public static void main(String[] args) {
            IsletServer.start(args);
            die(new Thread("minor"));
            Thread.getAllStackTraces().keySet().stream()
                    .filter(thread -> thread.getName().contains("Poller"))
                    .forEach(Dying::die);
            System.exit(0);
        }

        private static void die(Thread thread) {
            thread.getUncaughtExceptionHandler().uncaughtException(thread, new OutOfMemoryError());
        }
    }
}
