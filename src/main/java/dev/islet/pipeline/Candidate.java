package dev.islet.pipeline;

import dev.islet.isolate.ArtifactPlan;

/** An artifact that is ready to be started. */
record Candidate(Widening widening, Assembly assembly, Destination destination, RunnableArtifact runnable) {
    ArtifactPlan plan() {
        return runnable.plan();
    }
}
