package dev.islet.pipeline;

import dev.islet.action.ActionRunner;
import dev.islet.action.BuildCode;
import dev.islet.action.BuildJob;
import dev.islet.action.NeedsBuildWorker;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Selection;
import dev.islet.isolate.plan.Isolator;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.problem.IsletException;
import dev.islet.registry.image.ImageRegistries;
import dev.islet.spec.ArtifactSpec;
import java.io.IOException;
import java.util.Optional;

/** The main job: makes an artifact, starts it, and widens it if need be. Its result writes the archive. Thread-safe. */
public final class Pipeline {
    private final Assembler assembler;

    private final ActionRunner.Factory runners;
    private final ImageRegistries images;

    public Pipeline(Isolator isolator, ReleaseLookup registry, ActionRunner.Factory runners, ImageRegistries images) {
        this.assembler = new Assembler(isolator, registry);

        this.runners = runners;
        this.images = images;
    }

    /** Empty if the job needs a build worker: something isn't cached, and it may start no process. */
    public Optional<PreparedArtifact> run(Selection chosen, BuildJob job) {
        Selection selection = assembler.complete(chosen, job.progress());
        ArtifactSpec spec = ArtifactSpec.resolve(selection);
        images.check(spec.baseImage(), spec.pushTo(), job.place());
        assembler.checkBeforeBuild(selection, spec);
        ActionRunner actions = runners.open(
                job, spec.refresh(), selection.workspace().documents().limits());
        Optional<PreparedArtifact> prepared = Optional.empty();
        try {
            prepared = Optional.of(prepare(selection, spec, job, actions));
            return prepared;
        } catch (NeedsBuildWorker notCached) {
            return Optional.empty();
        } catch (IOException e) {
            throw new IsletException(
                            BuildCode.BUILD_DISK_ERROR, "The build's folder can't be used: " + e.getMessage(), e)
                    .withHint("Check the free space and the permissions where Islet keeps its data.");
        } finally {
            if (prepared.isEmpty()) {
                actions.close();
            }
        }
    }

    private PreparedArtifact prepare(Selection selection, ArtifactSpec spec, BuildJob job, ActionRunner actions)
            throws IOException {
        StartSearch.Found found = StartSearch.run(new CandidateMaker(selection, spec, assembler, images, job, actions));
        Destination destination = found.candidate().destination();
        ArtifactPlan plan =
                WarningPolicy.enforced(spec, found.plan().withMoreWarnings(destination.warningsFor(found.plan())));
        return new PreparedArtifact(plan, destination.imageOf(plan, actions), spec, actions);
    }
}
