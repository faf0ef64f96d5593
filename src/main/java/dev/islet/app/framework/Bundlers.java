package dev.islet.app.framework;

import dev.islet.script.ProgramCall;
import dev.islet.script.ScriptWalk;
import dev.islet.source.RepoPaths;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Tells whether a program is a bundle, which holds a copy of each dependency that it doesn't name. */
public final class Bundlers {
    private static final Set<String> BUNDLERS =
            Set.of("tsup", "tsdown", "webpack", "rspack", "rollup", "rolldown", "ncc");
    private static final Set<String> COMPILERS = Set.of("tsc", "tsgo", "swc", "babel", "nest");

    private Bundlers() {}

    /** @param program the application's own files that its start loads */
    public static boolean made(Collection<String> program, BuiltApp app, Optional<FrameworkOutput> framework) {
        if (framework.filter(FrameworkOutput::isBundled).isPresent()) {
            return program.stream()
                    .allMatch(file -> RepoPaths.contains(framework.get().folder(), file));
        }
        // Beside a compiler, or where the program is no output at all, the bundler may be there for a browser's code.
        List<ProgramCall> build =
                ScriptWalk.of(app.target().scripts(), List.of("build")).calls();
        return framework.isEmpty()
                && build.stream().anyMatch(Bundlers::bundles)
                && build.stream()
                        .noneMatch(call -> COMPILERS.contains(call.program())
                                && !call.arguments().contains("--noEmit"))
                && !program.isEmpty()
                && Set.copyOf(app.outputs()).containsAll(program);
    }

    private static boolean bundles(ProgramCall call) {
        return switch (call.program()) {
            case "esbuild" -> call.arguments().contains("--bundle");
            case "vite" -> call.arguments().contains("--ssr");
            case "bun" -> call.subcommand().equals("build");
            default -> BUNDLERS.contains(call.program());
        };
    }
}
