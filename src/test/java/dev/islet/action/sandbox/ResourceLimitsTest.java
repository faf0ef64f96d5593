package dev.islet.action.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.islet.action.ProcessOutcome;
import dev.islet.build.BuildLimits;
import dev.islet.build.BuildSettings;
import dev.islet.build.Progress;
import dev.islet.net.SecretMask;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real processes on small limits. Each script takes a bounded amount, so a broken watch harms no machine. */
class ResourceLimitsTest {
    private static final long MIB = 1 << 20;
    private static final BuildLimits SMALL = new BuildLimits(48 * MIB, 16, 4 * MIB);

    @TempDir
    Path dir;

    private Path work() throws IOException {
        return Files.createDirectories(dir.resolve("work"));
    }

    private ProcessOutcome run(boolean sandboxed, String script) throws IOException {
        List<String> line = List.of("/bin/sh", "-c", script);
        List<Bubblewrap.Mount> mounts = List.of(
                new Bubblewrap.Mount(work(), "/repo", true),
                new Bubblewrap.Mount(Files.createDirectories(dir.resolve("home")), "/home/islet", true));
        Bubblewrap sandbox = new Bubblewrap(Bubblewrap.COMMAND, BuildSettings.in(dir.resolve("data/build")), List::of);
        ProcessBuilder command = sandboxed
                ? new ProcessBuilder(sandbox.wrap(line, mounts, "/repo", false))
                : new ProcessBuilder(line).directory(work().toFile());
        return ProcessRunner.run(
                command, Progress.SILENT, Instant.now().plusSeconds(60), "The build", SMALL, SecretMask.NONE);
    }

    private String refusal(boolean sandboxed, String script) {
        Problem problem =
                assertThrows(IsletException.class, () -> run(sandboxed, script)).problem();
        assertThat(problem.code()).isEqualTo("limit-exceeded");
        return problem.message();
    }

    /** The buffer is filled, and then held, since nothing reads the pipe. */
    private static String holding(int mebibytes) {
        return "dd if=/dev/zero bs=" + mebibytes + "M count=1 | sleep 600";
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theMemoryOfAllProcessesAddsUp(boolean sandboxed) {
        assertThat(refusal(sandboxed, holding(30) + " & " + holding(30)))
                .isEqualTo("The build is past the limit of 48 MiB of memory (islet.limits.build-memory).");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/tmp", "/dev/shm", "/etc"})
    void filesInTheSandboxsOwnFoldersAreMemory(String folder) {
        assertThat(refusal(true, "head -c 64M /dev/zero > " + folder + "/big; sleep 600"))
                .contains("islet.limits.build-memory");
    }

    @Test
    void memoryThatForksShareCountsOnce() throws IOException {
        String script = "big=$(head -c 10M /dev/zero | tr '\\0' x); for i in 1 2 3 4 5 6; do (sleep 1; :) & done; wait";

        assertThat(run(true, script).succeeded()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void tooManyProcessesAreAllEnded(boolean sandboxed) {
        String sleep = "sleep 601." + ProcessHandle.current().pid();
        // Unsandboxed, one that starts while the tree is ended would be missed, so the last one passes the limit.
        String script = "for i in $(seq 16); do " + sleep + " & done; wait";

        assertThat(refusal(sandboxed, script)).contains("16 processes", "islet.limits.build-processes");
        assertThat(ProcessHandle.allProcesses())
                .noneMatch(process -> process.info().commandLine().orElse("").endsWith(sleep));
    }

    @ParameterizedTest
    @ValueSource(strings = {"/repo", "/home/islet"})
    void aScriptThatKeepsWritingIsEnded(String folder) {
        String script = "for i in $(seq 100); do head -c 2M /dev/zero > " + folder + "/$i; sleep .05; done; sleep 600";

        assertThat(refusal(true, script)).contains("4 MiB on disk", "islet.limits.build-disk");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aQuickWriteIsFoundAfterwardsWhateverItsDate(boolean sandboxed) {
        assertThat(refusal(sandboxed, "head -c 64M /dev/zero > big; touch -d 2001-01-01 big"))
                .contains("islet.limits.build-disk");
    }

    @Test
    void earlierFilesOtherJobsFilesAndLinksAreNotCharged() throws IOException {
        Files.write(work().resolve("installed"), new byte[(int) (8 * MIB)]);
        String script = "head -c 32M /dev/zero > ../other; ln -s ../other link;"
                + " head -c 3M /dev/zero > own; ln own again; sleep .5";

        assertThat(run(false, script).succeeded()).isTrue();
    }

    @Test
    void theDefaultsGrowWithTheMachineAndNoLimitIsZero() {
        assertThat(BuildLimits.forMachineWith(2048 * MIB).memory()).isEqualTo(8192 * MIB);
        assertThat(BuildLimits.forMachineWith(65_536 * MIB).memory()).isEqualTo(49_152 * MIB);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new BuildLimits(MIB, 0, MIB))
                .withMessageContaining("islet.limits.build-processes");
    }
}
