package dev.islet.build;

/**
 * What one install, build script or start check may take, with all the processes that it starts.
 *
 * @param memory in bytes, with what the sandbox's {@code /tmp} holds
 * @param processes how many may exist at once
 * @param disk the bytes of the files that it has made or changed
 */
public record BuildLimits(long memory, int processes, long disk) {
    public static final BuildLimits NONE = new BuildLimits(Long.MAX_VALUE, Integer.MAX_VALUE, Long.MAX_VALUE);

    private static final long GIB = 1L << 30;

    public BuildLimits {
        requirePositive(memory, "build-memory");
        requirePositive(processes, "build-processes");
        requirePositive(disk, "build-disk");
    }

    /** The service's defaults. They stop a runaway, and leave room for a large application's build. */
    public static BuildLimits forMachineWith(long memory) {
        return new BuildLimits(Math.max(8, memory / 4 * 3 / GIB) * GIB, 2048, 20 * GIB);
    }

    private static void requirePositive(long value, String setting) {
        if (value <= 0) {
            throw new IllegalArgumentException("islet.limits." + setting + " must be above 0, but is " + value + ".");
        }
    }
}
