package dev.islet.inputs;

/**
 * That one input reads another.
 *
 * @param reason for people, such as "apps/api/vite.config.ts names apps/web/public"; empty where that is plain
 */
public record Edge(Input to, Kind kind, String reason) {
    public enum Kind {
        /** A manifest, a tsconfig, or a build's script or config says so. A package that it leads to is built first. */
        DECLARED,
        /** It is declared for its files alone, as by a tsconfig's {@code include} or a task's inputs. */
        INCLUDED,
        IMPORTED,
        /** Some text may name it. It is visible to a build and affects the target, but doesn't ship. */
        MENTIONED
    }
}
