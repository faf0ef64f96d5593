package dev.islet.pipeline;

import dev.islet.build.BuildJob;
import dev.islet.build.BuildWorkshop;
import dev.islet.isolate.Selection;
import dev.islet.isolate.plan.Isolator;
import dev.islet.registry.image.ImageRegistries;
import java.util.Optional;

/** The main job: select, build, assemble, install, slim, check. Its result writes the archive. Thread-safe. */
public final class Pipeline {
    private final Isolator isolator;
    private final BuildWorkshop workshop;
    private final ImageRegistries images;

    public Pipeline(Isolator isolator, BuildWorkshop workshop, ImageRegistries images) {
        this.isolator = isolator;
        this.workshop = workshop;
        this.images = images;
    }

    /** Empty if the job needs a build worker: something isn't cached, and it may start no process. */
    public Optional<PreparedArtifact> run(Selection chosen, BuildJob job) {
        try (PipelineSteps steps = new PipelineSteps(chosen, isolator, workshop, images, job)) {
            steps.checkBeforeBuild();
            return steps.build()
                    .map(steps::assemble)
                    .flatMap(steps::install)
                    .flatMap(steps::slim)
                    .flatMap(steps::check)
                    .map(steps::readyToWrite);
        }
    }
}
