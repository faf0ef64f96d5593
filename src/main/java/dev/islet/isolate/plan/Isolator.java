package dev.islet.isolate.plan;

import static java.util.Objects.requireNonNull;

import dev.islet.archive.ArtifactFile;
import dev.islet.document.ContentCache;
import dev.islet.document.Documents;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.BuildScope;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.IsolationRequest;
import dev.islet.isolate.KnownLoads;
import dev.islet.isolate.Layout;
import dev.islet.isolate.ManifestEdits;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.isolate.files.ArtifactAssembly;
import dev.islet.isolate.files.FileWarnings;
import dev.islet.isolate.manifest.ContentsDescriber;
import dev.islet.isolate.manifest.InstallFiles;
import dev.islet.isolate.select.MemoryNeed;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.problem.Limits;
import dev.islet.problem.Problem;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import dev.islet.workspace.WorkspaceSearch;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** Turns one package of a workspace into the plan of an artifact. Thread-safe. */
public final class Isolator {
    private final Limits limits;
    private final ContentCache cache;

    public Isolator(Limits limits, ContentCache cache) {
        this.limits = limits;
        this.cache = cache;
    }

    /** Every workspace in a repository, outermost first. */
    public List<Workspace> workspaces(SourceTree tree) {
        return new WorkspaceSearch(new Documents(tree, limits, cache), Optional.empty()).all();
    }

    /** @param target a package's name, or its folder from the repository's or the workspace's root */
    public Selection select(SourceTree tree, String target, Options options) {
        return select(tree, target, options, bytes -> {});
    }

    /** @param admission is told how many bytes of heap the job will need, before it needs them, and may wait */
    public Selection select(SourceTree tree, String target, Options options, LongConsumer admission) {
        // A request with refresh alone is judged as one without options, whose result it replaces.
        IsolationRequest request =
                IsolationRequest.resolve(new Documents(tree, limits, cache), target, options.without(Option.REFRESH));
        admission.accept(MemoryNeed.of(request.workspace()));
        return Selection.of(request.redirected(request.target(), options.over(request.options())));
    }

    /** The same target with exactly these options. */
    public Selection select(Selection selection, Options options) {
        return select(selection, selection.target(), options);
    }

    /** Another package of the same workspace with exactly these options. */
    public Selection select(Selection selection, Project target, Options options) {
        return Selection.of(selection.request().redirected(target, options));
    }

    /** A package of the same workspace, as its build needs it. */
    public Selection selectForBuild(Selection selection, Project target, Options options, BuildScope scope) {
        return Selection.of(selection.request().redirected(target, options).with(scope, ManifestEdits.NONE));
    }

    /** Builds, installs and platform rules need processes, so their options are the caller's to act on. */
    public ArtifactPlan plan(Selection selection, BuiltTree built, ReleaseLookup registry) {
        return assemble(selection, built, registry).plan();
    }

    public AssembledArtifact assemble(Selection chosen, BuiltTree built, ReleaseLookup registry) {
        Optional<Deployment> deployment =
                chosen.isForProduction() ? Optional.of(new Deployment(chosen, built, registry)) : Optional.empty();
        Selection selection = deployment.map(Deployment::selection).orElse(chosen);
        InstallFiles installation = selection.installation(registry);
        ArtifactAssembly assembly = new ArtifactAssembly(selection, installation, built, deployment);
        List<ArtifactFile> files = assembly.files();
        List<Problem> warnings = Stream.of(
                        selection.request().warnings(),
                        installation.warnings(),
                        FileWarnings.of(selection, installation, files, built),
                        assembly.warnings(),
                        deployment
                                .map(app -> new StartWarnings(app, installation).all())
                                .orElse(List.of()))
                .flatMap(List::stream)
                .distinct()
                .toList();
        ArtifactPlan plan = new ArtifactPlan(
                selection.options().layout() == Layout.DOCKER
                        ? DockerLayout.split(files, installation, selection.graph())
                        : files,
                selection.options().format(),
                ContentsDescriber.withFilesLeftOut(installation.contents(), assembly.leftOut()),
                warnings);
        return assembly.runtime()
                .map(runtime -> runtime.describe(
                        plan, requireNonNull(installation.manifests().get(Workspace.MANIFEST)), assembly.asked()))
                .orElseGet(() -> new AssembledArtifact(plan, Optional.empty(), false, Set.of(), KnownLoads.NONE));
    }
}
