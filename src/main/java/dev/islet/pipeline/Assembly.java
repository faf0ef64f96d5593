package dev.islet.pipeline;

import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.Selection;
import dev.islet.spec.ArtifactSpec;
import dev.islet.task.BuildOutput;
import dev.islet.task.InstallInputs;
import java.util.function.Supplier;

/**
 * An artifact before its install, and what it was made from.
 *
 * @param installation the production install, which is worked out only for a job that needs one
 */
record Assembly(
        Selection selection,
        ArtifactSpec spec,
        BuildOutput built,
        AssembledArtifact artifact,
        Supplier<InstallInputs> installation) {}
