package dev.islet.isolate;

import java.util.Locale;

/** How an artifact is arranged. */
public enum Layout {
    /** The target at the root, for production only. */
    ISOLATE,
    /** For production too, with every package at its path in the repository. */
    IN_PLACE,
    /** The monorepo cut down to the target, ready to build. */
    WORKSPACE,
    /** That, split into {@code json/} and {@code full/}. */
    DOCKER;

    /** Whether it holds a built program, and not sources. */
    public boolean holdsAProgram() {
        return this == ISOLATE || this == IN_PLACE;
    }

    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
