package dev.islet.inputs;

import dev.islet.javascript.ModuleLoader;
import dev.islet.pack.Glob;
import dev.islet.source.RepoPaths;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A node of the {@link InputGraph}. A dir is from the workspace root, and a path from the repository's. */
public sealed interface Input {
    /** A package or subproject, with all its files. Its tests and configs have edges of their own. */
    record Member(String dir) implements Input {}

    /** The tests and tools' configs of a member. */
    record DevelopmentFiles(String dir) implements Input {}

    /** A task of a member, as Turborepo or Nx defines it. */
    record Task(String dir, String name) implements Input {}

    /**
     * A file or folder, perhaps without its ending. It needn't exist.
     *
     * @param tsconfigs those whose aliases hold for it, as they do for the file that imports it
     */
    record Path(String path, Set<String> tsconfigs) implements Input {
        public Path(String path) {
            this(path, Set.of());
        }

        /** The paths that it may mean, to a runtime, a compiler or a style sheet. */
        public List<String> candidates() {
            String partial = RepoPaths.child(RepoPaths.parent(path), "_" + RepoPaths.name(path));
            Stream<String> styles = Stream.of(path, partial)
                    .flatMap(stem ->
                            Stream.of("", ".css", ".scss", ".sass", ".less").map(stem::concat));
            return Stream.of(ModuleLoader.COMPILING.spellingsOf(path), Stream.of(ModuleLoader.typingsOf(path)), styles)
                    .flatMap(paths -> paths)
                    .distinct()
                    .toList();
        }
    }

    /** The files that a task runner's glob matches. What they name in turn doesn't count. */
    record Matching(String glob, List<String> exclusions) implements Input {
        public Predicate<String> matcher() {
            Glob included = Glob.compile(glob);
            List<Glob> excluded = exclusions.stream().map(Glob::compile).toList();
            // A glob that matches a folder covers all that is in it.
            return path -> RepoPaths.upwardsFrom(path).stream().anyMatch(included::matches)
                    && excluded.stream().noneMatch(other -> other.matches(path));
        }
    }

    /**
     * A folder that holds members, for a build that lists it or computes a path into it.
     *
     * @param vague whether nothing but {@code ..} leads there, which mostly starts at some other folder
     */
    record AllBelow(String folder, boolean vague) implements Input {}

    /** What the manifest in a dir declares under a name. */
    record Declared(String dir, String name) implements Input {}

    /** A third-party package that is used without being declared. */
    record Hoisted(String name) implements Input {}

    /** A command that some package brings, as a script in a dir calls it. */
    record Program(String dir, String name) implements Input {}

    /** What every build takes from the root. */
    enum Root implements Input {
        /** Those that tools find from any package. */
        CONFIGS,
        INSTALL_HOOKS
    }
}
