package dev.islet.isolate;

import java.util.Optional;
import java.util.Set;

/**
 * A plan, and what the steps after it need to know of the application. Paths are the artifact's.
 *
 * @param entry the file that a platform or another package loads
 * @param listens whether it is expected to open a port
 * @param runFromSource the packages whose TypeScript Node itself must run
 */
public record AssembledArtifact(
        ArtifactPlan plan,
        Optional<String> entry,
        boolean listens,
        Set<String> runFromSource,
        KnownLoads loads,
        CheckoutProgram program) {
    /** Sources, of which nothing is known to run. */
    public static AssembledArtifact unbuilt(ArtifactPlan plan) {
        return new AssembledArtifact(plan, Optional.empty(), false, Set.of(), KnownLoads.NONE, CheckoutProgram.NONE);
    }

    public AssembledArtifact with(ArtifactPlan other) {
        return new AssembledArtifact(other, entry, listens, runFromSource, loads, program);
    }

    /** The target's folder in the artifact. */
    public String place() {
        return plan.contents().packages().get(0).artifactDir();
    }
}
