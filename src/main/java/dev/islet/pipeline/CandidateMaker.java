package dev.islet.pipeline;

import dev.islet.action.ActionRunner;
import dev.islet.action.BuildJob;
import dev.islet.action.SecretSearch;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.Selection;
import dev.islet.isolate.select.RuntimeDependencies;
import dev.islet.manager.Machine;
import dev.islet.platform.Platforms;
import dev.islet.problem.IsletException;
import dev.islet.registry.image.ImageRegistries;
import dev.islet.spec.ArtifactSpec;
import dev.islet.task.BuildExtent;
import dev.islet.task.BuildOutput;
import dev.islet.task.BuildPlanner;
import dev.islet.task.Builds;
import dev.islet.task.BuiltCheckout;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Makes one job's artifact, as lean or as wide as it is asked to. */
record CandidateMaker(
        Selection selection,
        ArtifactSpec spec,
        Assembler assembler,
        ImageRegistries images,
        BuildJob job,
        ActionRunner actions) {
    /** The lean artifact, with the workspace packages and the paths outside the target that its code names. */
    Candidate first() throws IOException {
        BuildOutput built = build(BuildExtent.PLANNED);
        Assembly lean = assembler.assemble(selection, spec, built, Widening.NONE, actions);
        Widening wider = namedBy(lean.artifact());
        if (wider.equals(Widening.NONE)) {
            return finish(wider, lean);
        }
        try {
            return make(wider, built, BuildExtent.PLANNED);
        } catch (IsletException e) {
            if (wider.build().equals(BuildExtent.PLANNED) || !Builds.mayBeTolerated(e)) {
                throw e;
            }
            // The program may well do without the other package's output; the start will tell.
            actions.markUncertain();
            return make(
                    wider.withBuild(BuildExtent.PLANNED),
                    built.with(Builds.tolerated(e.problem())),
                    BuildExtent.PLANNED);
        }
    }

    private Widening namedBy(AssembledArtifact artifact) {
        Workspace workspace = selection.workspace();
        Set<String> outside = artifact.program().pathsOutside();
        Widening wider =
                outside.isEmpty() || !(spec.mayMove() || selection.request().keepsItsPlace())
                        ? Widening.NONE
                        : Widening.NONE.withPaths(outside, true, workspace);
        for (String name : new TreeSet<>(artifact.loads().packages())) {
            boolean ships = artifact.plan().contents().dependencies().stream()
                    .anyMatch(node -> node.name().equals(name));
            if (!ships
                    && workspace
                            .named(name)
                            .filter(member -> RuntimeDependencies.canLink(workspace, member))
                            .isPresent()) {
                wider = wider.withPackage(name, workspace);
            }
        }
        return wider;
    }

    Candidate widened(Candidate narrower, Widening wider) throws IOException {
        return make(wider, narrower.assembly().built(), narrower.widening().build());
    }

    private Candidate make(Widening widening, BuildOutput earlier, BuildExtent ofEarlier) throws IOException {
        BuildOutput built = widening.build().equals(ofEarlier) ? earlier : build(widening.build());
        return finish(widening, assembler.assemble(selection, spec, built, widening, actions));
    }

    private BuildOutput build(BuildExtent extent) throws IOException {
        return Builds.run(
                new BuildPlanner(selection, spec, extent, job, assembler.isolator(), assembler.registry()), actions);
    }

    /** A job that had nothing to build makes its checkout only now. */
    BuiltCheckout checkoutOf(Candidate candidate) throws IOException {
        Optional<BuiltCheckout> built = candidate.assembly().built().checkout();
        return built.isPresent()
                ? built.get()
                : Builds.checkout(
                        new BuildPlanner(
                                selection,
                                spec,
                                candidate.widening().build(),
                                job,
                                assembler.isolator(),
                                assembler.registry()),
                        actions);
    }

    private Candidate finish(Widening widening, Assembly assembly) throws IOException {
        SecretSearch.leakIn(assembly.artifact().plan().files(), job.grant()).ifPresent(leak -> {
            throw leak;
        });
        return forCpu(widening, assembly, spec.cpu());
    }

    private Candidate forCpu(Widening widening, Assembly assembly, Machine.Cpu cpu) throws IOException {
        Destination destination = Destination.resolve(assembly, cpu, images, job, actions);
        RunnableArtifact runnable = RunnableArtifact.of(assembly, destination.machine(), actions);
        Platforms.checkUnpackedSize(spec.platform(), runnable.plan().files());
        return new Candidate(widening, assembly, destination.fittedTo(runnable.plan(), spec, actions), runnable);
    }

    /** The same artifact for each CPU that the job asks for, this one first. */
    List<Candidate> forEachCpu(Candidate first) throws IOException {
        return spec.image().multiArch()
                ? List.of(first, forCpu(first.widening(), first.assembly(), Machine.Cpu.ARM64))
                : List.of(first);
    }
}
