package dev.islet.build;

import dev.islet.app.task.BuildTask;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Folders;
import dev.islet.build.cache.CachedOutputs;
import dev.islet.build.cache.FolderSnapshot;
import dev.islet.build.install.FrozenInstaller;
import dev.islet.build.install.InstallInputs;
import dev.islet.build.install.InstalledCheckout;
import dev.islet.build.sandbox.ProcessOutcome;
import dev.islet.build.sandbox.ScriptShell;
import dev.islet.document.Documents;
import dev.islet.isolate.BuiltTree;
import dev.islet.problem.Limits;
import dev.islet.problem.Problem;
import dev.islet.source.DirectoryTree;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Carries out a build plan. A step whose outputs are cached doesn't run, and if none runs, nothing is installed. */
final class StepRunner {
    /** Tools' own caches and logs: they hold times, and nothing runs from them. */
    private static final Pattern SCRATCH = Pattern.compile(
            "(^|/)(\\.git|\\.turbo|\\.nx|\\.angular|\\.next/cache|node_modules/\\.(cache|tmp|vite|vite-temp))/");

    /** A script that changes one of these has run an install of its own. */
    private static final Pattern INSTALL_STATE =
            Pattern.compile(".*node_modules/\\.(modules\\.yaml|package-lock\\.json|yarn-integrity|yarn-state\\.yml)");

    private final BuildSession session;
    private final BuildPlan plan;
    private final InstallInputs installation;
    private final String installHash;
    private final Limits limits;
    private final Predicate<TaskFailure> worthRetrying;
    private final List<Problem> warnings = new ArrayList<>();
    private @Nullable FolderSnapshot before;

    /** @param worthRetrying whether the failure of a task that the job could do without ends this run all the same */
    StepRunner(BuildSession session, BuildPlan plan, Limits limits, Predicate<TaskFailure> worthRetrying) {
        this.session = session;
        this.plan = plan;
        this.installation = plan.installation();
        this.installHash = installation.hash();
        this.limits = limits;
        this.worthRetrying = worthRetrying;
    }

    /** Empty if something must run, and the job may start no process. */
    Optional<BuiltTree> build(SourceTree source) throws IOException, TaskFailure {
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

    private Optional<String> hooksKey() {
        return installation.hookedDirs().isEmpty()
                ? Optional.empty()
                : Optional.of(session.key("outputs", installHash));
    }

    /** @param inThisInstall for outputs in node_modules, whose paths hold for one install only */
    private String keyOf(BuildPlan.Step step, boolean inThisInstall) {
        BuildTask task = step.task();
        return session.key(
                "outputs",
                installation.pins(),
                task.workingDir(),
                task.command(),
                step.inputs(),
                inThisInstall ? installHash : "");
    }

    private Optional<CachedOutputs> cached(BuildPlan.Step step) throws IOException {
        Optional<CachedOutputs> anywhere = CachedOutputs.find(session, keyOf(step, false));
        return anywhere.isPresent() ? anywhere : CachedOutputs.find(session, keyOf(step, true));
    }

    private Optional<List<CachedOutputs>> allCached() throws IOException {
        List<Optional<CachedOutputs>> all = new ArrayList<>();
        if (hooksKey().isPresent()) {
            all.add(CachedOutputs.find(session, hooksKey().get()));
        }
        for (BuildPlan.Step step : plan.steps()) {
            all.add(cached(step));
        }
        return all.stream().allMatch(Optional::isPresent)
                ? Optional.of(all.stream().flatMap(Optional::stream).toList())
                : Optional.empty();
    }

    private List<CachedOutputs> runIn(InstalledCheckout checkout) throws IOException, TaskFailure {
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
            Optional<CachedOutputs> outputs = cached(step);
            if (outputs.isEmpty()) {
                outputs = run(step, checkout, all);
            } else {
                session.progress().log("Reusing the build of " + step.task().label() + ".");
                outputs.get().replayIn(checkout.folder());
                before = null;
            }
            if (outputs.isPresent()) {
                inject(outputs.get(), injected, checkout.folder());
                all.add(outputs.get());
            }
        }
        return all;
    }

    /** Empty if it fails, and the job can go on without it. */
    private Optional<CachedOutputs> run(BuildPlan.Step step, InstalledCheckout checkout, List<CachedOutputs> soFar)
            throws IOException, TaskFailure {
        FolderSnapshot earlier = before != null ? before : FolderSnapshot.of(checkout.folder());
        BuildTask task = step.task();
        String dir = RepoPaths.resolve(installation.root(), task.workingDir());
        boolean hook = task.kind() == BuildTask.Kind.HOOK;
        session.progress().log((hook ? "Preparing " : "Building ") + task.label() + ": " + task.command());
        String what = "The build of " + task.label();
        ProcessOutcome outcome = hook
                ? checkout.runHook(what, dir, task.command())
                : session.run(what, checkout.shell(ScriptShell.Access.BUILD).command(dir, task.command()));
        if (!outcome.succeeded()) {
            tolerate(new TaskFailure(
                    task,
                    outcome,
                    RepoPaths.child(dir, Workspace.MANIFEST),
                    hook || session.workshop().settings().network(),
                    List.copyOf(warnings)));
            checkout.restoreSources();
            for (CachedOutputs outputs : soFar) {
                outputs.replayIn(checkout.folder());
            }
            before = null;
            return Optional.empty();
        }
        FolderSnapshot after = FolderSnapshot.of(checkout.folder());
        before = after;
        List<String> changed = after.since(earlier).files().toList();
        boolean installs = changed.stream().anyMatch(INSTALL_STATE.asMatchPredicate());
        Predicate<String> counts = path -> isOutput(path) && !(installs && installation.isManagers(path));
        // An earlier "tsc -b" may have done this step's work, and the next job may not have that step.
        String own = RepoPaths.child(installation.root(), task.dir());
        Stream<String> madeEarlier = soFar.stream()
                .flatMap(outputs -> outputs.files().stream())
                .map(ArtifactFile::path)
                .filter(path -> RepoPaths.contains(own, path) && !installation.isManagers(path) && after.covers(path));
        List<String> written = Stream.concat(changed.stream(), madeEarlier)
                .filter(counts)
                .distinct()
                .toList();
        List<String> removed = earlier.files()
                .filter(path -> !after.byPath().containsKey(path))
                .filter(counts)
                .toList();
        String key = keyOf(step, written.stream().anyMatch(installation::isManagers));
        return Optional.of(CachedOutputs.keep(session, key, checkout.folder(), written, removed, limits));
    }

    private void tolerate(TaskFailure failure) throws TaskFailure {
        BuildTask.Need need = failure.task().need();
        if (need == BuildTask.Need.REQUIRED || (need == BuildTask.Need.WANTED && worthRetrying.test(failure))) {
            throw failure;
        }
        if (need == BuildTask.Need.WANTED) {
            warnings.add(TaskFailure.tolerated(failure.problem()));
        }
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

    private BuiltTree layOver(SourceTree source, List<CachedOutputs> all) throws IOException {
        Map<String, ArtifactFile> files = new TreeMap<>();
        Set<String> removed = new HashSet<>();
        for (CachedOutputs outputs : all) {
            outputs.removed().forEach(files::remove);
            removed.addAll(outputs.removed());
            outputs.files().forEach(file -> files.put(file.path(), file));
            outputs.lost().stream()
                    .limit(1)
                    .forEach(path -> warnings.add(Problem.of(
                                    BuildCode.OUTPUT_LEFT_OUT,
                                    "The build wrote " + path
                                            + ", which is no plain file with a name in UTF-8, and so doesn't ship.")
                            .withHint("Let the build give it another name.")));
        }
        // The checkout's manifests and lockfile are cut-down copies, and must not stand in for the source's.
        files.values()
                .removeIf(file -> installation.isYarns(file.path())
                        || installation.isInstallFile(file)
                        || file.path().endsWith(".tsbuildinfo"));
        FrozenInstaller.skippedScripts(session, installHash).ifPresent(warnings::add);
        session.warnings().addAll(warnings.stream().distinct().toList());
        return new BuiltTree(new OverlayTree(source, files.values(), removed), Set.copyOf(files.keySet()), true);
    }
}
