package dev.islet.hook;

/**
 * One branch or tag that a push changed.
 *
 * @param ref its full name
 * @param after a commit's id or an annotated tag's; all zeros if the ref was deleted
 */
record RefUpdate(String ref, String after) {
    static final String DELETED = "0".repeat(40);

    boolean isDeletion() {
        return after.equals(DELETED);
    }
}
