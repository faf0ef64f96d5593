package dev.islet.pipeline;

import static java.util.Objects.requireNonNull;

import dev.islet.app.AppStart;
import dev.islet.app.framework.SlimVariables;
import dev.islet.archive.Format;
import dev.islet.build.BuildCode;
import dev.islet.build.BuildJob;
import dev.islet.build.BuildSession;
import dev.islet.build.BuildWorkshop;
import dev.islet.build.Progress;
import dev.islet.build.WideningBuild;
import dev.islet.build.install.InstallInputs;
import dev.islet.build.sandbox.ToolVersions;
import dev.islet.build.sandbox.Toolchain;
import dev.islet.document.Json;
import dev.islet.image.BaseImage;
import dev.islet.image.BaseImages;
import dev.islet.image.BuiltImage;
import dev.islet.image.ImageAssembly;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.isolate.ShippedContents;
import dev.islet.isolate.plan.Isolator;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.manager.Machine;
import dev.islet.platform.FunctionsFramework;
import dev.islet.platform.Platforms;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.registry.image.ImageRegistries;
import dev.islet.registry.image.ImageRepository;
import dev.islet.runnable.slim.Slimmer;
import dev.islet.script.ProgramCall;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The steps of one run. Those that may need a process answer with nothing where the job may start none. */
final class PipelineSteps implements AutoCloseable {
    private final Isolator isolator;
    private final ReleaseLookup registry;
    private final Selection selection;
    private final Options options;
    private final BuildSession session;
    private final List<String> managerReleases;
    private final ImageRegistries images;
    private final BuildJob job;
    private BuiltTree built;
    private Optional<ImageAssembly> image = Optional.empty();
    /** Present once something is installed. */
    private Optional<RunnableArtifact> runnable = Optional.empty();

    private @Nullable AssembledArtifact assembled;
    private boolean handedOver;

    private interface DiskWork<T> {
        T run() throws IOException;
    }

    PipelineSteps(Selection chosen, Isolator isolator, BuildWorkshop workshop, ImageRegistries images, BuildJob job) {
        this.images = images;
        this.job = job;
        this.isolator = isolator;
        this.registry = workshop.registry();
        this.selection = select(chosen, isolator, registry, job.progress());
        this.options = selection.options();
        this.session = new BuildSession(workshop, job, withBuildVariables(selection));
        this.managerReleases = options.platform().isPresent() ? ToolVersions.managerReleases(selection) : List.of();
        this.built = BuiltTree.nothing(selection.workspace().tree());
    }

    /** The selection with its platform's defaults. */
    private static Selection select(Selection chosen, Isolator isolator, ReleaseLookup registry, Progress progress) {
        Options options = Platforms.withDefaults(chosen.options());
        OptionConflicts.check(options);
        Selection selection = options.equals(chosen.options()) ? chosen : isolator.select(chosen, options);
        return FunctionsFramework.provideFor(selection, isolator, registry, progress::log);
    }

    /** For a slim artifact, frameworks are told to write their self-contained output. */
    private static Options withBuildVariables(Selection selection) {
        Options options = selection.options();
        if (!options.flag(Option.SLIM)) {
            return options;
        }
        Map<String, String> variables = new TreeMap<>(
                SlimVariables.of(selection.workspace(), selection.target(), options.text(Option.START_COMMAND)));
        variables.putAll(options.env());
        return Options.parse(Json.object().set(Option.ENV.key(), Json.object(variables)))
                .over(options);
    }

    void checkBeforeBuild() {
        images.check(options, job.place());
        WarningPolicy.require(options, Platforms.checkBeforeBuild(selection, registry, managerReleases));
    }

    /** An image is never a quick job: its base may have to be fetched. */
    Optional<BuiltTree> build() {
        return options.format() == Format.OCI && !session.mayStartProcesses()
                ? Optional.empty()
                : onDisk(() -> WideningBuild.of(selection, isolator, session));
    }

    AssembledArtifact assemble(BuiltTree tree) {
        built = tree;
        AssembledArtifact artifact = isolator.assemble(selection, built, registry);
        ArtifactPlan plan = Platforms.adapt(artifact.plan(), selection, managerReleases);
        WarningPolicy.require(options, plan.warnings());
        assembled = options.runsWithoutManager()
                ? RunnableArtifact.startedDirectly(artifact.with(plan), selection)
                : artifact.with(plan);
        return assembled;
    }

    Optional<AssembledArtifact> install(AssembledArtifact artifact) {
        if (options.format() == Format.OCI) {
            ImageAssembly.requireProgram(artifact.plan());
        }
        if (!options.isInstalled() || isSlimSite(artifact)) {
            return Optional.of(artifact);
        }
        return onDisk(() -> {
            InstallInputs installation = productionInstall(artifact.plan());
            // An image's base says which C library it has, so it is fetched before the install.
            image = options.format() == Format.OCI
                    ? Optional.of(onItsBase(artifact.plan(), installation.pins()))
                    : Optional.empty();
            Optional<Machine> machine = image.map(ImageAssembly::machine).or(() -> MachineChoice.of(options));
            runnable = Optional.of(new RunnableArtifact(options, session, installation, machine));
            return runnable.get().install(artifact, limits());
        });
    }

    private boolean isSlimSite(AssembledArtifact artifact) {
        return options.flag(Option.SLIM) && artifact.plan().start().kind() == AppStart.Kind.SITE;
    }

    private ImageAssembly onItsBase(ArtifactPlan plan, ToolVersions pins) throws IOException {
        session.beginSlowWork();
        Machine.Cpu cpu = MachineChoice.cpuOf(options);
        String runtime = ProgramCall.runtimeOf(requireNonNull(plan.start().command()));
        int node = Toolchain.of(pins, session).nodeMajor();
        ImageRepository repository =
                images.base(options, runtime.equals("bun"), node, job.place(), job.progress()::cancelled);
        BaseImage base = new BaseImages(repository, cpu, session).fetch(limits());
        return new ImageAssembly(base, cpu, options.libc(), runtime, pins.node(), node);
    }

    Optional<AssembledArtifact> slim(AssembledArtifact artifact) {
        if (isSlimSite(artifact)) {
            return Optional.of(artifact.with(ShippedContents.of(Slimmer.site(artifact.plan()))));
        }
        return runnable.isPresent() ? onDisk(() -> runnable.get().slim(artifact)) : Optional.of(artifact);
    }

    Optional<ArtifactPlan> check(AssembledArtifact artifact) {
        Platforms.checkUnpackedSize(options, artifact.plan().files());
        image.flatMap(assembly -> assembly.nodeWarning(artifact.plan())).ifPresent(session.warnings()::add);
        WarningPolicy.require(options, session.warnings());
        StartStep step = new StartStep(
                session,
                selection,
                built,
                () -> productionInstall(requireNonNull(assembled).plan()));
        return onDisk(() -> step.run(requireNonNull(assembled), artifact, runnable))
                .map(plan -> plan.withMoreWarnings(session.warnings()))
                .map(plan -> {
                    WarningPolicy.require(options, plan.warnings());
                    return plan;
                });
    }

    PreparedArtifact readyToWrite(ArtifactPlan plan) {
        Optional<BuiltImage> made = image.map(assembly -> onDisk(() -> assembly.assemble(plan, session)));
        handedOver = true;
        return new PreparedArtifact(plan, made, options, session);
    }

    private Limits limits() {
        return selection.workspace().documents().limits();
    }

    private InstallInputs productionInstall(ArtifactPlan plan) {
        ArtifactPlan production = options.flag(Option.INCLUDE_DEV_DEPENDENCIES)
                ? isolator.plan(
                        isolator.select(selection, options.with(Option.INCLUDE_DEV_DEPENDENCIES, "false")),
                        built,
                        registry)
                : plan;
        return InstallInputs.ofArtifact(production, selection, options.isInstalled());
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
