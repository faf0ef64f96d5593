package dev.islet.action.sandbox;

import dev.islet.build.BuildLimits;
import dev.islet.problem.Limits;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * Holds one command to its limits by looking at it a few times a second. Control groups would need privileges, and
 * rlimits count a single process or a whole account and fail without saying which was reached.
 */
final class ResourceWatch {
    private static final long INTERVAL_NANOS = Duration.ofMillis(250).toNanos();

    private final String what;
    private final BuildLimits limits;
    private final DiskUse disk;
    private long lastLook = System.nanoTime();

    /** Made before the command starts. */
    ResourceWatch(String what, BuildLimits limits, ProcessBuilder command) {
        this.what = what;
        this.limits = limits;
        this.disk = new DiskUse(Bubblewrap.writableFolders(command));
    }

    /** Throws if the running command is past a limit. */
    void check(Process process) throws IOException {
        if (limits.equals(BuildLimits.NONE) || System.nanoTime() - lastLook < INTERVAL_NANOS) {
            return;
        }
        List<Long> tree = Stream.concat(Stream.of(process.toHandle()), process.descendants())
                .map(ProcessHandle::pid)
                .toList();
        if (tree.size() > limits.processes()) {
            throw Limits.exceeded(what, limits.processes() + " processes", "build-processes");
        }
        if (MemoryUse.exceeds(tree, limits.memory())) {
            throw Limits.exceeded(what, Limits.bytes(limits.memory()) + " of memory", "build-memory");
        }
        checkDisk();
        lastLook = System.nanoTime();
    }

    /** Files outlast the command, so this is also asked once it has ended. */
    void checkDisk() throws IOException {
        if (disk.exceeds(limits.disk())) {
            throw Limits.exceeded(what, Limits.bytes(limits.disk()) + " on disk", "build-disk");
        }
    }
}
