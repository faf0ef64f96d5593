package dev.islet.pipeline;

import dev.islet.build.BuildCode;
import dev.islet.build.BuildJob;
import dev.islet.build.BuildSession;
import dev.islet.build.BuildWorkshop;
import dev.islet.build.Progress;
import dev.islet.build.WideningBuild;
import dev.islet.build.check.StartCheck;
import dev.islet.build.check.StartVerdict;
import dev.islet.build.install.InstallInputs;
import dev.islet.build.install.InstalledModules;
import dev.islet.build.sandbox.ToolVersions;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.AssembledArtifact;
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
import dev.islet.problem.Problem;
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
        WarningPolicy.require(options, Platforms.checkBeforeBuild(selection, registry, managerReleases));
    }

    Optional<BuiltTree> build() {
        return onDisk(() -> WideningBuild.of(selection, isolator, session));
    }

    AssembledArtifact assemble(BuiltTree tree) {
        built = tree;
        AssembledArtifact artifact = isolator.assemble(selection, built, registry);
        ArtifactPlan plan = Platforms.adapt(artifact.plan(), selection, managerReleases);
        WarningPolicy.require(options, plan.warnings());
        return artifact.with(plan);
    }

    Optional<AssembledArtifact> install(AssembledArtifact artifact) {
        Limits limits = selection.workspace().documents().limits();
        return options.flag(Option.INSTALL)
                ? onDisk(() -> InstalledModules.addTo(artifact, productionInstall(artifact.plan()), session, limits))
                        .map(artifact::with)
                : Optional.of(artifact);
    }

    Optional<ArtifactPlan> check(AssembledArtifact artifact) {
        Platforms.checkUnpackedSize(options, artifact.plan().files());
        WarningPolicy.require(options, session.warnings());
        StartCheck check = new StartCheck(session, selection, artifact, built);
        Optional<ArtifactPlan> checked = check.applies()
                ? onDisk(() -> check.verdict(productionInstall(artifact.plan())))
                        .map(verdict -> withVerdict(artifact.plan(), verdict))
                : Optional.of(artifact.plan());
        return checked.map(plan -> plan.withMoreWarnings(session.warnings())).map(plan -> {
            WarningPolicy.require(options, plan.warnings());
            return plan;
        });
    }

    private ArtifactPlan withVerdict(ArtifactPlan plan, StartVerdict verdict) {
        session.progress().log(verdict.account());
        // The check without a process may have named it already, and better.
        List<Problem> faults = verdict
                .fault()
                .filter(fault ->
                        plan.warnings().stream().noneMatch(known -> known.code().equals(fault.code())))
                .stream()
                .toList();
        return (verdict.started() ? plan.withStart(plan.start().seenToStart()) : plan).withMoreWarnings(faults);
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
