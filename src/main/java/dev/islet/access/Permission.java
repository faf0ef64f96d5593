package dev.islet.access;

import java.util.Locale;

/** What a caller may do with a repository. Each includes those before it. */
public enum Permission {
    /** See jobs, logs, reports, artifacts and packages. */
    READ,
    /** Start and cancel jobs. */
    SUBMIT,
    /** Manage webhooks. */
    ADMIN;

    boolean includes(Permission other) {
        return compareTo(other) >= 0;
    }

    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }
}
