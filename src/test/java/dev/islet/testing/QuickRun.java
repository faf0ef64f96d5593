package dev.islet.testing;

/** {@code bin/test --quick}, which leaves out the tests tagged {@code full}. */
public final class QuickRun {
    private static final boolean ACTIVE = "full".equals(System.getProperty("excludedGroups"));

    private QuickRun() {}

    /** Finds a missing tag also on a machine that has what the test needs. */
    public static void refuse(String need) {
        if (ACTIVE) {
            throw new AssertionError("This test needs " + need + ". Give it @Tag(\"full\").");
        }
    }
}
