package dev.islet.task;

import dev.islet.isolate.BuiltTree;
import dev.islet.problem.Problem;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The repository with all that its builds wrote, and what is worth a warning about them.
 *
 * @param checkout empty if nothing was built
 */
public record BuildOutput(BuiltTree tree, Optional<BuiltCheckout> checkout, List<Problem> warnings) {
    public BuildOutput with(Problem warning) {
        return new BuildOutput(
                tree,
                checkout,
                Stream.concat(warnings.stream(), Stream.of(warning)).toList());
    }
}
