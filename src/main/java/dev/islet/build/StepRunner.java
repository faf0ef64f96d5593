package dev.islet.build;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Folders;
import dev.islet.build.cache.CachedOutputs;
import dev.islet.build.cache.FolderSnapshot;
import dev.islet.build.install.InstallInputs;
import dev.islet.build.install.InstalledCheckout;
import dev.islet.build.sandbox.ProcessOutcome;
import dev.islet.document.Documents;
import dev.islet.isolate.BuiltTree;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.source.DirectoryTree;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Carries out a build plan. A step whose outputs are cached doesn't run, and if none runs, nothing is installed. */
final class StepRunner {
    /** Tools' own caches and logs: they hold times, and nothing runs from them. */
    private static final Pattern SCRATCH =
            Pattern.compile("(^|/)(\\.git|\\.turbo|\\.nx|\\.next/cache|node_modules/\\.(cache|tmp|vite|vite-temp))/");

    private final BuildSession session;
    private final BuildPlan plan;
    private final InstallInputs installation;
    private final Limits limits;
    private @Nullable FolderSnapshot before;
    private @Nullable Failure failure;

    /** The step that failed, and the end of its output. */
    record Failure(BuildPlan.Step step, List<String> output) {}

    StepRunner(BuildSession session, BuildPlan plan, Limits limits) {
        this.session = session;
        this.plan = plan;
        this.installation = plan.installation();
        this.limits = limits;
    }

    /** Empty if something must run, and the job may start no process. */
    Optional<BuiltTree> build(SourceTree source) throws IOException {
        Optional<List<CachedOutputs>> cached = allCached();
        if (cached.isEmpty()) {
            if (!session.mayStartProcesses()) {
                return Optional.empty();
            }
            try (InstalledCheckout checkout = new InstalledCheckout(session, installation)) {
                // The job that held the checkout may just have built the same.
                cached = allCached();
                if (cached.isEmpty()) {
                    return Optional.of(layOver(source, runIn(checkout)));
                }
            }
        }
        session.progress().log("Every build is cached.");
        return Optional.of(layOver(source, cached.get()));
    }

    Optional<Failure> failure() {
        return Optional.ofNullable(failure);
    }

    private Optional<String> hooksKey() {
        return installation.hookedDirs().isEmpty()
                ? Optional.empty()
                : Optional.of(session.key("outputs", installation.hash()));
    }

    private String keyOf(BuildPlan.Step step) {
        return session.key("outputs", installation.pins(), step.recipe(), step.inputs());
    }

    private Optional<List<CachedOutputs>> allCached() throws IOException {
        List<CachedOutputs> all = new ArrayList<>();
        for (String key : Stream.concat(
                        hooksKey().stream(), plan.steps().stream().map(this::keyOf))
                .toList()) {
            Optional<CachedOutputs> outputs = CachedOutputs.find(session, key);
            if (outputs.isEmpty()) {
                return Optional.empty();
            }
            all.add(outputs.get());
        }
        return Optional.of(all);
    }

    private List<CachedOutputs> runIn(InstalledCheckout checkout) throws IOException {
        List<CachedOutputs> all = new ArrayList<>();
        FolderSnapshot installed = checkout.prepare();
        Optional<String> hooksKey = hooksKey();
        if (hooksKey.isPresent()) {
            List<String> generated = installed
                    .files()
                    .filter(path -> isOutput(path) && !installation.isManagers(path))
                    .toList();
            all.add(CachedOutputs.keep(session, hooksKey.get(), checkout.folder(), generated, List.of(), limits));
        }
        session.progress().phase("build");
        Map<String, List<String>> injected = injectedCopies(checkout.folder());
        for (BuildPlan.Step step : plan.steps()) {
            CachedOutputs outputs = CachedOutputs.find(session, keyOf(step)).orElse(null);
            if (outputs == null) {
                outputs = run(step, checkout, all);
            } else {
                session.progress().log("Reusing the build of " + step.label() + ".");
                outputs.replayIn(checkout.folder());
                before = null;
            }
            inject(outputs, injected, checkout.folder());
            all.add(outputs);
        }
        return all;
    }

    private CachedOutputs run(BuildPlan.Step step, InstalledCheckout checkout, List<CachedOutputs> soFar)
            throws IOException {
        FolderSnapshot earlier = before != null ? before : FolderSnapshot.of(checkout.folder());
        BuildRecipes.Recipe recipe = step.recipe();
        String dir = RepoPaths.child(installation.root(), recipe.dir());
        session.progress().log("Building " + step.label() + ": " + recipe.command());
        ProcessOutcome outcome =
                session.run("The build of " + step.label(), checkout.shell().command(dir, recipe.command()));
        if (!outcome.succeeded()) {
            failure = new Failure(step, outcome.tail());
            throw new IsletException(
                            BuildCode.BUILD_FAILED,
                            "The build of " + step.label() + " failed: \"" + recipe.command() + "\" "
                                    + outcome.describe())
                    .withHint(
                            "The log has all its output. A build has no git history, no environment but Islet's few variables,"
                                    + " and no network unless the operator sets islet.build.network.")
                    .inFile(RepoPaths.child(dir, "package.json"));
        }
        FolderSnapshot after = FolderSnapshot.of(checkout.folder());
        before = after;
        // An earlier "tsc -b" may have done this step's work, and the next job may not have that step.
        String own = RepoPaths.child(installation.root(), step.dir());
        Stream<String> madeEarlier = soFar.stream()
                .flatMap(outputs -> outputs.files().stream())
                .map(ArtifactFile::path)
                .filter(path -> RepoPaths.contains(own, path));
        List<String> written = Stream.concat(after.since(earlier).files(), madeEarlier)
                .filter(StepRunner::isOutput)
                .distinct()
                .toList();
        List<String> removed = earlier.files()
                .filter(path -> !after.byPath().containsKey(path) && isOutput(path))
                .toList();
        return CachedOutputs.keep(session, keyOf(step), checkout.folder(), written, removed, limits);
    }

    private static boolean isOutput(String path) {
        return !SCRATCH.matcher(path).find();
    }

    /** A manager copies an injected workspace package while it installs, before that package is built. */
    private Map<String, List<String>> injectedCopies(Path folder) {
        return installation.copiesLocalPackages()
                ? installation
                        .pins()
                        .packageManager()
                        .injectedCopies(new Documents(new DirectoryTree(folder), Limits.DEFAULT), installation.root())
                : Map.of();
    }

    private void inject(CachedOutputs outputs, Map<String, List<String>> injected, Path folder) throws IOException {
        List<ArtifactFile> copies = new ArrayList<>();
        injected.forEach((dir, places) -> outputs.files().stream()
                .filter(file -> RepoPaths.contains(dir, file.path()))
                .forEach(file -> places.forEach(place ->
                        copies.add(file.at(RepoPaths.child(place, RepoPaths.below(dir, file.path())))))));
        if (!copies.isEmpty()) {
            Folders.write(copies, folder);
            before = null;
        }
    }

    private BuiltTree layOver(SourceTree source, List<CachedOutputs> all) {
        Map<String, ArtifactFile> files = new TreeMap<>();
        Set<String> removed = new HashSet<>();
        for (CachedOutputs outputs : all) {
            outputs.removed().forEach(files::remove);
            removed.addAll(outputs.removed());
            outputs.files().forEach(file -> files.put(file.path(), file));
        }
        // The checkout's manifests and lockfile are cut-down copies, and must not stand in for the source's.
        files.values()
                .removeIf(file -> installation.isManagers(file.path())
                        || installation.isInstallFile(file)
                        || file.path().endsWith(".tsbuildinfo"));
        return new BuiltTree(new OverlayTree(source, files.values(), removed), Set.copyOf(files.keySet()));
    }
}
