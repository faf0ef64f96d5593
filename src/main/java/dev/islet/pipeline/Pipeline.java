package dev.islet.pipeline;

import dev.islet.action.ActionRunner;
import dev.islet.action.BuildCode;
import dev.islet.action.BuildJob;
import dev.islet.action.NeedsBuildWorker;
import dev.islet.archive.oci.OciImage;
import dev.islet.image.BuiltImage;
import dev.islet.isolate.Additions;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.Option;
import dev.islet.isolate.Selection;
import dev.islet.isolate.plan.Isolator;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.registry.image.ImageRegistries;
import dev.islet.registry.image.PushTemplate;
import dev.islet.spec.ArtifactSpec;
import dev.islet.task.BuildExtent;
import dev.islet.task.BuildPlanner;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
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
    public Optional<PreparedArtifact> run(Selection chosen, BuildJob granted) {
        Selection selection = assembler.complete(chosen, granted.progress());
        BuildJob job = withAskedSecrets(granted, selection);
        ArtifactSpec spec = checkedSpec(selection, job);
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

    /** It starts no process. */
    public JobPlan plan(Selection chosen, BuildJob granted) {
        Selection selection = assembler.complete(chosen, granted.progress());
        BuildJob job = withAskedSecrets(granted, selection);
        ArtifactSpec spec = checkedSpec(selection, job);
        return JobPlan.of(
                selection,
                spec,
                new BuildPlanner(selection, spec, BuildExtent.PLANNED, job, assembler.isolator(), assembler.registry())
                        .plannedTasks(),
                assembler
                        .isolator()
                        .assemble(
                                selection,
                                BuiltTree.nothing(selection.workspace().tree()),
                                Additions.NONE,
                                assembler.registry())
                        .plan());
    }

    private static BuildJob withAskedSecrets(BuildJob job, Selection selection) {
        return job.with(
                job.grant().only(selection.options().list(Option.SECRETS).orElse(List.of())));
    }

    private ArtifactSpec checkedSpec(Selection selection, BuildJob job) {
        ArtifactSpec spec = ArtifactSpec.resolve(selection, job.revision());
        images.check(selection.options(), job.place());
        assembler.checkBeforeBuild(selection, spec);
        return spec;
    }

    private PreparedArtifact prepare(Selection selection, ArtifactSpec spec, BuildJob job, ActionRunner actions)
            throws IOException {
        CandidateMaker maker = new CandidateMaker(selection, spec, assembler, images, job, actions);
        StartSearch.Found found = StartSearch.run(maker);
        List<Candidate> each = maker.forEachCpu(found.candidate());
        List<Problem> ofDestinations = each.stream()
                .flatMap(candidate -> candidate.destination().warnings().stream())
                .toList();
        ArtifactPlan plan = WarningPolicy.enforced(
                spec, ScriptLines.addedTo(found.plan(), spec).withMoreWarnings(ofDestinations));
        return new PreparedArtifact(plan, imageOf(each, actions), PushTemplate.of(selection.options()), spec, actions);
    }

    private static Optional<BuiltImage> imageOf(List<Candidate> each, ActionRunner actions) throws IOException {
        List<OciImage> images = new ArrayList<>();
        for (Candidate candidate : each) {
            if (candidate.destination().image().isPresent()) {
                images.add(candidate.destination().image().get().assemble(candidate.plan(), actions));
            }
        }
        Candidate first = each.get(0);
        return first.destination()
                .image()
                .map(image -> BuiltImage.of(
                        images, image.base(), first.plan().contents().target()));
    }
}
