package dev.islet.pipeline;

import static java.util.Objects.requireNonNull;

import dev.islet.action.ActionRunner;
import dev.islet.action.BuildJob;
import dev.islet.action.ToolVersions;
import dev.islet.app.AppStart;
import dev.islet.image.BaseImage;
import dev.islet.image.BaseImages;
import dev.islet.image.ImageAssembly;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Platform;
import dev.islet.manager.Machine;
import dev.islet.problem.Problem;
import dev.islet.registry.image.ImageRegistries;
import dev.islet.registry.image.ImageRepository;
import dev.islet.runnable.machine.NativeNeeds;
import dev.islet.script.ProgramCall;
import dev.islet.spec.ArtifactSpec;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Where an artifact will run.
 *
 * @param machine empty for whatever the package manager takes here
 */
record Destination(Optional<Machine> machine, Optional<ImageAssembly> image, List<Problem> warnings) {
    /** An image's base says which C library it has, so it is fetched before the install. */
    static Destination resolve(
            Assembly assembly, Machine.Cpu cpu, ImageRegistries images, BuildJob job, ActionRunner actions)
            throws IOException {
        ArtifactSpec spec = assembly.spec();
        if (!spec.isImage()) {
            return new Destination(spec.machine(), Optional.empty(), List.of());
        }
        ArtifactPlan plan = assembly.artifact().plan();
        ImageAssembly.requireProgram(plan);
        actions.beginSlowWork();
        ToolVersions pins = ToolVersions.of(assembly.selection(), spec.manager());
        String usual = plan.start().kind() == AppStart.Kind.SITE
                ? images.settings().defaultSiteBase()
                : images.settings()
                        .defaultBase(
                                ProgramCall.runtimeOf(
                                                requireNonNull(plan.start().command()))
                                        .equals("bun"),
                                actions.executor().nodeMajor(pins),
                                spec.libc().equals(Optional.of(Machine.Libc.MUSL)));
        ImageRepository repository = images.base(spec.image().base(), usual, job.place(), job.progress()::cancelled);
        BaseImage base = new BaseImages(repository, cpu, actions)
                .fetch(assembly.selection().workspace().documents().limits());
        ImageAssembly image = ImageAssembly.on(base, cpu, plan.start(), pins, spec, actions);
        return new Destination(Optional.of(image.machine()), Optional.of(image), List.of());
    }

    /** With what these files need of it. Throws if their native code can't load there, unless the job has {@code verify: false}. */
    Destination fittedTo(ArtifactPlan plan, ArtifactSpec spec, ActionRunner actions) throws IOException {
        List<Problem> found = new ArrayList<>();
        Optional<Problem> unmet = Optional.empty();
        Optional<ImageAssembly> completed = Optional.empty();
        if (image.isPresent()) {
            NativeNeeds needs = new NativeNeeds(plan.files(), image.get().machine());
            completed = Optional.of(image.get().completedFor(needs, actions));
            unmet = completed.get().unmet(needs);
            completed
                    .get()
                    .nodeWarning(plan, actions.executor().nodeMajor(image.get().tools()))
                    .ifPresent(found::add);
        } else if (spec.platform().equals(Optional.of(Platform.LAMBDA))) {
            Machine lambda = new Machine(spec.cpu(), Machine.Libc.GLIBC);
            unmet = new NativeNeeds(plan.files(), lambda).unmetOnLambda(lambda);
        }
        if (unmet.isPresent() && !spec.check().isDeclined()) {
            throw WarningPolicy.knownBroken(unmet.get(), List.of());
        }
        unmet.ifPresent(found::add);
        return new Destination(machine, completed, found);
    }
}
