package dev.islet.build;

import dev.islet.app.task.BuildTask;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Folders;
import dev.islet.build.cache.CachedOutputs;
import dev.islet.build.cache.FolderSnapshot;
import dev.islet.build.cache.Observation;
import dev.islet.build.cache.ObservedKey;
import dev.islet.build.install.CheckoutFolder;
import dev.islet.build.install.CheckoutSources;
import dev.islet.build.install.FrozenInstaller;
import dev.islet.build.install.InstallInputs;
import dev.islet.build.install.InstalledCheckout;
import dev.islet.build.sandbox.ProcessOutcome;
import dev.islet.build.sandbox.ScriptShell;
import dev.islet.document.Documents;
import dev.islet.problem.Limits;
import dev.islet.source.DirectoryTree;
import dev.islet.source.RepoPaths;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs tasks in a checkout, sees what they read and write, and keeps that. */
final class TaskProcesses {
    /** A script that changes one of these has run an install of its own. */
    private static final Pattern INSTALL_STATE =
            Pattern.compile(".*node_modules/\\.(modules\\.yaml|package-lock\\.json|yarn-integrity|yarn-state\\.yml)");

    private final BuildSession session;
    private final InstallInputs installation;
    private final CheckoutSources sources;
    private final InstalledCheckout checkout;
    private final BuildState state;
    private final Limits limits;
    private final Map<String, List<String>> injected;
    private @Nullable FolderSnapshot present;

    /** Another node's output of a step stands, and later steps must not build on the one in the checkout. */
    private boolean overtaken;

    record Run(BuildPlan.Step step, ProcessOutcome outcome, Observation observation) {}

    /** The checkout before and after some processes. */
    record Change(FolderSnapshot before, FolderSnapshot after, List<String> written, List<String> removed) {}

    TaskProcesses(
            BuildSession session,
            InstallInputs installation,
            CheckoutSources sources,
            InstalledCheckout checkout,
            BuildState state,
            Limits limits) {
        this.session = session;
        this.installation = installation;
        this.sources = sources;
        this.checkout = checkout;
        this.state = state;
        this.limits = limits;
        // A manager copies an injected workspace package while it installs, before that package is built.
        this.injected = installation.copiesLocalPackages()
                ? installation
                        .pins()
                        .packageManager()
                        .injectedCopies(
                                new Documents(new DirectoryTree(checkout.folder()), Limits.DEFAULT),
                                installation.root())
                : Map.of();
    }

    /** Returns the run if it failed. */
    Optional<Run> runAlone(BuildPlan.Step step) throws IOException {
        FolderSnapshot before = begin();
        ScriptShell shell = shellFor(step);
        ProcessOutcome outcome = execute(step, shell);
        Change change = changeSince(before);
        Run run = new Run(step, outcome, observe(change, shell));
        if (wantsMoreFiles(run.observation())) {
            undo();
            return runAlone(step);
        }
        if (!outcome.succeeded()) {
            return Optional.of(run);
        }
        adopt(keep(step, run.observation(), change, path -> true));
        return Optional.empty();
    }

    /** From here on, what is read and written is a task's doing. */
    FolderSnapshot begin() throws IOException {
        if (overtaken) {
            undo();
        }
        FolderSnapshot before = present != null ? present : checkout.snapshot();
        before.forgetAccess(checkout.folder(), checkout::isWatched);
        return before;
    }

    ScriptShell shellFor(BuildPlan.Step step) throws IOException {
        return checkout.shell(
                step.task().kind() == BuildTask.Kind.HOOK ? ScriptShell.Access.INSTALL : ScriptShell.Access.BUILD);
    }

    String folderOf(BuildPlan.Step step) {
        return RepoPaths.child(installation.root(), step.task().dir());
    }

    ProcessOutcome execute(BuildPlan.Step step, ScriptShell shell) throws IOException {
        BuildTask task = step.task();
        String dir = RepoPaths.resolve(installation.root(), task.workingDir());
        String what = "The build of " + task.label();
        boolean hook = task.kind() == BuildTask.Kind.HOOK;
        session.progress().log((hook ? "Preparing " : "Building ") + task.label() + ": " + task.command());
        return hook
                ? FrozenInstaller.runHook(installation, shell, session, what, dir, task.command())
                : session.run(what, shell.command(dir, task.command()));
    }

    Change changeSince(FolderSnapshot before) throws IOException {
        FolderSnapshot after = checkout.snapshot();
        present = after;
        List<String> changed = after.since(before).files().toList();
        boolean installs = changed.stream().anyMatch(INSTALL_STATE.asMatchPredicate());
        Predicate<String> counts =
                path -> !InstalledCheckout.isScratch(path) && !(installs && installation.isManagers(path));
        return new Change(
                before,
                after,
                changed.stream().filter(counts).toList(),
                before.files()
                        .filter(path -> !after.byPath().containsKey(path))
                        .filter(counts)
                        .toList());
    }

    /** A file that was removed has lost its access time, and may have been read before. */
    Observation observe(Change change, ScriptShell shell) throws IOException {
        List<String> accessed = Stream.concat(
                        change.after().accessed().stream(),
                        change.removed().stream().filter(checkout::isWatched))
                .toList();
        return checkout.observed(accessed, shell, state.view());
    }

    boolean wantsMoreFiles(Observation observation) {
        return sources.reveal(observation);
    }

    /** @param own which of the changes are this step's */
    CachedOutputs keep(BuildPlan.Step step, Observation observation, Change change, Predicate<String> own)
            throws IOException {
        ObservedKey key = state.keyOf(step);
        Observation all = CheckoutFolder.holdsACache(change.before()) ? observation.and(lastSeenOf(step)) : observation;
        session.entries().keepLatest(readsOfTask(step), all.toText());
        // An earlier "tsc -b" may have done this step's work, which it can tell without a read.
        Stream<String> madeEarlier = state.files().stream()
                .map(ArtifactFile::path)
                .filter(path -> !step.task().dir().isEmpty()
                        && RepoPaths.contains(folderOf(step), path)
                        && checkout.isWatched(path)
                        && change.after().covers(path));
        String whole = key.record(all.and(Observation.of(madeEarlier.toList(), List.of(), state.view())), state.view());
        CachedOutputs outputs = CachedOutputs.keep(
                session,
                whole,
                checkout.folder(),
                change.written().stream().filter(own).toList(),
                change.removed().stream().filter(own).toList(),
                limits);
        overtaken |= session.entries().wasOvertaken(whole);
        return outputs;
    }

    /** A compiler doesn't read again what its cache has, so all that the task read in this checkout counts. */
    private Observation lastSeenOf(BuildPlan.Step step) throws IOException {
        return session.entries()
                .latest(readsOfTask(step))
                .flatMap(Observation::parse)
                .orElse(Observation.NOTHING);
    }

    private String readsOfTask(BuildPlan.Step step) {
        return session.key(
                "reads",
                checkout.folder(),
                step.task().workingDir(),
                step.task().command());
    }

    void replay(CachedOutputs outputs) throws IOException {
        outputs.replayIn(checkout.folder());
        present = null;
        adopt(outputs);
    }

    void adopt(CachedOutputs outputs) throws IOException {
        inject(outputs);
        state.add(outputs);
    }

    /** Brings the checkout back to where the last good step left it. */
    void undo() throws IOException {
        checkout.reset();
        overtaken = false;
        present = null;
        for (CachedOutputs outputs : state.outputs().subList(1, state.outputs().size())) {
            outputs.replayIn(checkout.folder());
            inject(outputs);
        }
    }

    private void inject(CachedOutputs outputs) throws IOException {
        List<ArtifactFile> copies = new ArrayList<>();
        injected.forEach((dir, places) -> outputs.files().stream()
                .filter(file -> RepoPaths.contains(dir, file.path()))
                .forEach(file -> places.forEach(place ->
                        copies.add(file.at(RepoPaths.child(place, RepoPaths.below(dir, file.path())))))));
        if (!copies.isEmpty()) {
            Folders.write(copies, checkout.folder());
            present = null;
        }
    }
}
