package dev.islet.pipeline;

import static java.util.Objects.requireNonNull;

import dev.islet.action.ActionRunner;
import dev.islet.action.BuildJob;
import dev.islet.action.ToolVersions;
import dev.islet.image.BaseImage;
import dev.islet.image.BaseImages;
import dev.islet.image.BuiltImage;
import dev.islet.image.ImageAssembly;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.manager.Machine;
import dev.islet.problem.Problem;
import dev.islet.registry.image.ImageRegistries;
import dev.islet.registry.image.ImageRepository;
import dev.islet.script.ProgramCall;
import dev.islet.spec.ArtifactSpec;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * Where an artifact will run.
 *
 * @param machine empty for whatever the package manager takes here
 */
record Destination(Optional<Machine> machine, Optional<ImageAssembly> image) {
    /** An image's base says which C library it has, so it is fetched before the install. */
    static Destination resolve(Assembly assembly, ImageRegistries images, BuildJob job, ActionRunner actions)
            throws IOException {
        ArtifactSpec spec = assembly.spec();
        if (!spec.isImage()) {
            return new Destination(spec.machine(), Optional.empty());
        }
        ArtifactPlan plan = assembly.artifact().plan();
        ImageAssembly.requireProgram(plan);
        actions.beginSlowWork();
        ToolVersions pins = ToolVersions.of(assembly.selection(), spec.manager());
        String runtime = ProgramCall.runtimeOf(requireNonNull(plan.start().command()));
        int node = actions.executor().nodeMajor(pins);
        ImageRepository repository = images.base(
                spec.baseImage(),
                spec.libc().equals(Optional.of(Machine.Libc.MUSL)),
                runtime.equals("bun"),
                node,
                job.place(),
                job.progress()::cancelled);
        BaseImage base = new BaseImages(repository, spec.cpu(), actions)
                .fetch(assembly.selection().workspace().documents().limits());
        ImageAssembly image = new ImageAssembly(base, spec.cpu(), spec.libc(), runtime, pins.node(), node);
        return new Destination(Optional.of(image.machine()), Optional.of(image));
    }

    List<Problem> warningsFor(ArtifactPlan plan) {
        return image.flatMap(onBase -> onBase.nodeWarning(plan)).stream().toList();
    }

    Optional<BuiltImage> imageOf(ArtifactPlan plan, ActionRunner actions) throws IOException {
        return image.isPresent() ? Optional.of(image.get().assemble(plan, actions)) : Optional.empty();
    }
}
