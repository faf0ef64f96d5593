package dev.islet.task;

import dev.islet.isolate.BuiltTree;
import dev.islet.problem.Problem;
import java.util.List;
import java.util.stream.Stream;

/** The repository with all that its builds wrote, and what is worth a warning about them. */
public record BuildOutput(BuiltTree tree, List<Problem> warnings) {
    BuildOutput with(Problem warning) {
        return new BuildOutput(
                tree, Stream.concat(warnings.stream(), Stream.of(warning)).toList());
    }
}
