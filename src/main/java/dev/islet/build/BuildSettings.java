package dev.islet.build;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * How builds run.
 *
 * @param dir holds caches and the folders in which builds run
 * @param toolsDir holds Node and the package managers
 * @param network whether build scripts have the network too; installs always do
 * @param environment variables that installs and builds get, beside Islet's fixed few
 * @param readablePaths folders of the host that the sandbox shows, beside the system's
 * @param timeLimit for all of one job's installs and builds
 * @param limits for each of them
 */
public record BuildSettings(
        Path dir,
        Path toolsDir,
        Sandboxing sandbox,
        boolean network,
        Map<String, String> environment,
        List<Path> readablePaths,
        Duration timeLimit,
        BuildLimits limits) {

    /** With no limit but the time. */
    public BuildSettings(
            Path dir,
            Path toolsDir,
            Sandboxing sandbox,
            boolean network,
            Map<String, String> environment,
            List<Path> readablePaths,
            Duration timeLimit) {
        this(dir, toolsDir, sandbox, network, environment, readablePaths, timeLimit, BuildLimits.NONE);
    }

    /** What happens where bubblewrap can't run. */
    public enum Sandboxing {
        /** The job fails. Shared mode's default. */
        REQUIRED,
        /** Builds run without it, and the job says so. Local mode's default. */
        PREFERRED,
        /** It is never used. */
        OFF
    }

    /** Local mode's defaults. */
    public static BuildSettings in(Path dir) {
        return new BuildSettings(
                dir, dir.resolve("tools"), Sandboxing.PREFERRED, false, Map.of(), List.of(), Duration.ofMinutes(30));
    }
}
