package dev.islet.problem;

/** How much input the isolator accepts. Each is a setting under {@code islet.limits}. */
public record Limits(
        long lockfileSize,
        long manifestSize,
        int nesting,
        int workspacePackages,
        long artifactSize,
        int artifactFiles) {
    public static final Limits DEFAULT = new Limits(64L << 20, 4L << 20, 200, 20_000, 2L << 30, 500_000);

    /**
     * @param what the thing that is too large, as the subject of a sentence
     * @param limit the limit with its unit
     * @param setting its name below {@code islet.limits}
     */
    public static IsletException exceeded(String what, String limit, String setting) {
        return new IsletException(
                        CoreCode.LIMIT_EXCEEDED,
                        what + " is past the limit of " + limit + " (islet.limits." + setting + ").")
                .withHint("Make it smaller, or ask the operator to raise islet.limits." + setting + ".");
    }

    /** @param what the subject of a sentence */
    public void requireArtifactWithin(String what, int files, long size) {
        if (files > artifactFiles) {
            throw exceeded(what, artifactFiles + " files", "artifact-files");
        }
        if (size > artifactSize) {
            throw exceeded(what, bytes(artifactSize), "artifact-size");
        }
    }

    public static String bytes(long count) {
        String[] units = {"bytes", "KiB", "MiB", "GiB"};
        int unit = 0;
        long rest = count;
        while (unit < units.length - 1 && rest >= 1024 && rest % 1024 == 0) {
            rest /= 1024;
            unit++;
        }
        return rest + " " + units[unit];
    }
}
