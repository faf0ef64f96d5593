package dev.islet.pipeline;

import dev.islet.build.BuildCode;
import dev.islet.build.BuildJob;
import dev.islet.build.BuildSession;
import dev.islet.build.BuildWorkshop;
import dev.islet.build.Progress;
import dev.islet.build.WideningBuild;
import dev.islet.build.check.StartCheck;
import dev.islet.build.install.InstallInputs;
import dev.islet.build.install.InstalledModules;
import dev.islet.build.sandbox.ToolVersions;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.Isolator;
import dev.islet.isolate.Layout;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.platform.FunctionsFramework;
import dev.islet.platform.Platforms;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The steps of one run. Those that may need a process answer with nothing where the job may start none. */
final class PipelineSteps implements AutoCloseable {
    private final Isolator isolator;
    private final ReleaseLookup registry;
    private final Selection selection;
    private final Options options;
    private final BuildSession session;
    private final List<String> managerReleases;
    private BuiltTree built;
    private boolean handedOver;

    private interface DiskWork<T> {
        T run() throws IOException;
    }

    PipelineSteps(Selection chosen, Isolator isolator, BuildWorkshop workshop, BuildJob job) {
        this.isolator = isolator;
        this.registry = workshop.registry();
        this.selection = select(chosen, isolator, registry, job.progress());
        this.options = selection.options();
        this.session = new BuildSession(workshop, job, options);
        this.managerReleases = options.platform().isPresent() ? ToolVersions.managerReleases(selection) : List.of();
        this.built = BuiltTree.nothing(selection.workspace().tree());
    }

    /** The selection with its platform's defaults. */
    private static Selection select(Selection chosen, Isolator isolator, ReleaseLookup registry, Progress progress) {
        Options options = Platforms.withDefaults(chosen.options());
        boolean deploys = options.flag(Option.INSTALL)
                || options.flag(Option.VERIFY)
                || options.platform().isPresent();
        if (deploys && options.layout() != Layout.ISOLATE) {
            throw new IsletException(
                            CoreCode.INVALID_OPTION,
                            "The options install, verify and platform need the isolate layout.")
                    .withHint(
                            "Leave out the layout, or those options: the other layouts hold sources, not a program to start.");
        }
        Selection selection = options.equals(chosen.options()) ? chosen : isolator.select(chosen, options);
        return FunctionsFramework.provideFor(selection, isolator, registry, progress::log);
    }

    void checkBeforeBuild() {
        StrictMode.require(options, Platforms.checkBeforeBuild(selection, registry, managerReleases));
    }

    Optional<BuiltTree> build() {
        return onDisk(() -> WideningBuild.of(selection, isolator, session));
    }

    ArtifactPlan assemble(BuiltTree tree) {
        built = tree;
        ArtifactPlan plan = Platforms.adapt(isolator.plan(selection, built, registry), selection, managerReleases);
        StrictMode.require(options, plan.warnings());
        return plan;
    }

    Optional<ArtifactPlan> install(ArtifactPlan plan) {
        Limits limits = selection.workspace().documents().limits();
        return options.flag(Option.INSTALL)
                ? onDisk(() -> InstalledModules.addTo(plan, productionInstall(plan), session, limits))
                : Optional.of(plan);
    }

    Optional<ArtifactPlan> check(ArtifactPlan plan) {
        if (options.flag(Option.VERIFY)
                && !onDisk(() -> new StartCheck(session, selection, plan)
                        .verify(productionInstall(plan), options.flag(Option.INSTALL)))) {
            return Optional.empty();
        }
        Platforms.checkUnpackedSize(options, plan.files());
        StrictMode.require(options, session.warnings());
        return Optional.of(plan.withMoreWarnings(session.warnings()));
    }

    PreparedArtifact readyToWrite(ArtifactPlan plan) {
        handedOver = true;
        return new PreparedArtifact(plan, options, session);
    }

    private InstallInputs productionInstall(ArtifactPlan plan) {
        ArtifactPlan production = options.flag(Option.INCLUDE_DEV_DEPENDENCIES)
                ? isolator.plan(
                        isolator.select(selection, options.with(Option.INCLUDE_DEV_DEPENDENCIES, "false")),
                        built,
                        registry)
                : plan;
        return InstallInputs.ofArtifact(production, selection, options.flag(Option.INSTALL));
    }

    private static <T> T onDisk(DiskWork<T> work) {
        try {
            return work.run();
        } catch (IOException e) {
            throw new IsletException(
                            BuildCode.BUILD_DISK_ERROR, "The build's folder can't be used: " + e.getMessage(), e)
                    .withHint("Check the free space and the permissions where Islet keeps its data.");
        }
    }

    @Override
    public void close() {
        if (!handedOver) {
            session.close();
        }
    }
}
