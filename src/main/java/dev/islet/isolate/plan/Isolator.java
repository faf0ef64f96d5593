package dev.islet.isolate.plan;

import dev.islet.archive.OverlayTree;
import dev.islet.document.ContentCache;
import dev.islet.document.Documents;
import dev.islet.isolate.Additions;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.BuildScope;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.IsolationRequest;
import dev.islet.isolate.ManifestEdits;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.isolate.select.TargetLookup;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.problem.Limits;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import dev.islet.workspace.WorkspaceSearch;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import tools.jackson.databind.node.ObjectNode;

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
        return select(tree, target, options, request -> {});
    }

    /** @param admission is told what the target names, before any lockfile is parsed, and may wait */
    public Selection select(SourceTree tree, String target, Options options, Consumer<IsolationRequest> admission) {
        // A request with refresh alone is judged as one without options, whose result it replaces.
        IsolationRequest request =
                TargetLookup.resolve(new Documents(tree, limits, cache), target, options.without(Option.REFRESH));
        Set<String> leftOut = submodulesLeftOut(request, options.over(request.options()));
        if (!leftOut.isEmpty()) {
            return select(new OverlayTree(tree, List.of(), leftOut), target, options, admission);
        }
        admission.accept(request);
        return select(request.redirected(request.target(), options.over(request.options())));
    }

    /** Those that extraFiles names after an exclamation mark. They are never fetched. */
    private static Set<String> submodulesLeftOut(IsolationRequest request, Options options) {
        Workspace workspace = request.workspace();
        return options.list(Option.EXTRA_FILES).orElse(List.of()).stream()
                .filter(glob -> glob.startsWith("!"))
                .map(glob -> workspace.pathOf(RepoPaths.normalize(glob.substring(1))))
                .filter(path -> !RepoPaths.leavesRoot(path)
                        && workspace
                                .tree()
                                .find(path)
                                .filter(entry -> entry.kind() == Entry.Kind.SUBMODULE)
                                .isPresent())
                .collect(Collectors.toSet());
    }

    /** The same target with exactly these options. */
    public Selection select(Selection selection, Options options) {
        return select(selection, selection.target(), options);
    }

    /** Another package of the same workspace with exactly these options. */
    public Selection select(Selection selection, Project target, Options options) {
        return select(selection.request().redirected(target, options));
    }

    /** A package of the same workspace, as its build needs it. */
    public Selection selectForBuild(Selection selection, Project target, Options options, BuildScope scope) {
        return select(selection.request().redirected(target, options).with(scope, ManifestEdits.NONE));
    }

    /** Builds, installs and platform rules need processes, so their options are the caller's to act on. */
    public ArtifactPlan plan(Selection selection, BuiltTree built, ReleaseLookup registry) {
        return assemble(selection, built, Additions.NONE, registry).plan();
    }

    public AssembledArtifact assemble(
            Selection selection, BuiltTree built, Additions additions, ReleaseLookup registry) {
        return ArtifactLayout.of(selection.request()).assemble(selection, built, additions, registry);
    }

    /** The artifact's package.json as far as it is known with no build. Shared with caches: copy before changing. */
    public static ObjectNode manifestOf(Selection selection, ReleaseLookup registry) {
        return ArtifactLayout.of(selection.request())
                .installFiles(selection, registry)
                .rootManifest();
    }

    private static Selection select(IsolationRequest request) {
        return ArtifactLayout.of(request).select(request);
    }
}
