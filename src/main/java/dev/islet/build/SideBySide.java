package dev.islet.build;

import dev.islet.app.task.BuildTask;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Folders;
import dev.islet.build.cache.FolderSnapshot;
import dev.islet.build.cache.Observation;
import dev.islet.build.sandbox.ProcessOutcome;
import dev.islet.build.sandbox.ScriptShell;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Builds independent packages at once, in one checkout. Each sees a copy of the others' folders. If one touches such a copy,
 * or writes outside its own folder, they weren't independent after all, and the attempt is undone.
 */
final class SideBySide {
    private final BuildSession session;
    private final BuildState state;
    private final TaskProcesses processes;

    /** What tangles two packages mostly tangles the rest, and each attempt costs a build. */
    private boolean gaveUp;

    SideBySide(BuildSession session, BuildState state, TaskProcesses processes) {
        this.session = session;
        this.state = state;
        this.processes = processes;
    }

    /** Runs the first few of some steps. Returns how many; none if the first must run alone. */
    int run(List<BuildPlan.Step> steps) throws IOException {
        List<BuildPlan.Step> batch = new ArrayList<>(steps.subList(0, 1));
        List<BuildSlots.Hold> borrowed = new ArrayList<>();
        try {
            for (BuildPlan.Step step : steps.subList(1, steps.size())) {
                boolean fits = session.sandboxed()
                        && batch.stream().allMatch(other -> areIndependent(step, other))
                        && state.cached(step).isEmpty();
                Optional<BuildSlots.Hold> slot =
                        fits ? session.workshop().slots().borrow() : Optional.empty();
                if (slot.isEmpty()) {
                    break;
                }
                borrowed.add(slot.get());
                batch.add(step);
            }
            String tangled = session.key(
                    "tangled", batch.stream().map(BuildPlan.Step::task).toList());
            gaveUp |= session.entries().note(tangled).isPresent();
            if (batch.size() == 1 || gaveUp) {
                return 0;
            }
            if (runTogether(batch, tangled)) {
                return batch.size();
            }
            session.progress().log("Building them again, one after the other.");
            gaveUp = true;
            processes.undo();
            return 0;
        } finally {
            borrowed.forEach(BuildSlots.Hold::close);
        }
    }

    private static boolean areIndependent(BuildPlan.Step one, BuildPlan.Step other) {
        return !comesAfter(one, other) && !comesAfter(other, one);
    }

    private static boolean comesAfter(BuildPlan.Step step, BuildPlan.Step other) {
        BuildTask task = step.task();
        return task.kind() != BuildTask.Kind.BUILD
                || !task.workingDir().equals(task.dir())
                || RepoPaths.contains(task.dir(), other.task().dir())
                || step.after().contains(other.task().dir());
    }

    /** A folder that one step sees in place of another's. Its top may be listed: pnpm does, and the names are the real ones. */
    private record Copy(Path folder, FolderSnapshot before) {
        boolean isUntouched() throws IOException {
            FolderSnapshot after = FolderSnapshot.of(folder, SideBySide::counts);
            return after.accessed().stream().allMatch(String::isEmpty)
                    && after.byPath().equals(before.byPath());
        }
    }

    /** A package manager looks for every package's manifest and modules, and the install's key covers those. */
    private static boolean counts(String path) {
        return !RepoPaths.name(path).matches("package\\.(json5?|yaml)|node_modules");
    }

    private boolean runTogether(List<BuildPlan.Step> batch, String tangled) throws IOException {
        List<Copy> copies = new ArrayList<>();
        List<ScriptShell> shells = new ArrayList<>();
        for (BuildPlan.Step step : batch) {
            ScriptShell shell = processes.shellFor(step);
            for (String other : othersThan(step, batch)) {
                copies.add(copyOf(other));
                shell.substitute(other, copies.get(copies.size() - 1).folder());
            }
            shells.add(shell);
        }
        FolderSnapshot before = processes.begin();
        boolean succeeded = executeAll(batch, shells);
        TaskProcesses.Change change = processes.changeSince(before);
        boolean apart = Stream.concat(change.written().stream(), change.removed().stream())
                .allMatch(path -> batch.stream().anyMatch(step -> RepoPaths.contains(processes.folderOf(step), path)));
        for (Copy copy : copies) {
            apart &= copy.isUntouched();
        }
        List<Observation> observations = new ArrayList<>();
        for (int i = 0; i < batch.size(); i++) {
            List<String> others = othersThan(batch.get(i), batch);
            Predicate<String> isOthers = path -> others.stream().anyMatch(folder -> RepoPaths.contains(folder, path));
            apart &= shells.get(i).probed().stream()
                    .noneMatch(isOthers.and(path -> counts(path) && !others.contains(path)));
            observations.add(processes
                    .observe(change, shells.get(i))
                    .without(isOthers)
                    .and(Observation.of(others, List.of(), state.view())));
            succeeded &= !processes.wantsMoreFiles(observations.get(i));
        }
        if (!apart) {
            session.entries().keepNote(tangled, "");
        }
        if (!succeeded || !apart) {
            return false;
        }
        for (int i = 0; i < batch.size(); i++) {
            String own = processes.folderOf(batch.get(i));
            processes.adopt(
                    processes.keep(batch.get(i), observations.get(i), change, path -> RepoPaths.contains(own, path)));
        }
        return true;
    }

    private List<String> othersThan(BuildPlan.Step step, List<BuildPlan.Step> batch) {
        return batch.stream()
                .filter(other -> !other.equals(step))
                .map(processes::folderOf)
                .toList();
    }

    /** Any read of it ends the attempt, so only its manifest needs its real content. */
    private Copy copyOf(String dir) throws IOException {
        Path folder = Files.createDirectory(
                session.scratch(session.workshop().caches()).resolve("copy"));
        SourceTree view = state.view();
        List<ArtifactFile> files = new ArrayList<>();
        addAll(view, dir, dir, files);
        Folders.write(files, folder);
        FolderSnapshot before = FolderSnapshot.of(folder, SideBySide::counts);
        before.forgetAccess(folder, SideBySide::counts);
        return new Copy(folder, before);
    }

    private static void addAll(SourceTree view, String top, String folder, List<ArtifactFile> files) {
        for (Entry entry : view.list(folder)) {
            String path = RepoPaths.below(top, entry.path());
            if (entry.kind() == Entry.Kind.DIRECTORY && !entry.name().equals("node_modules")) {
                addAll(view, top, entry.path(), files);
            } else if (!entry.isFolder()) {
                files.add(counts(path) ? ArtifactFile.text(path, " ") : ArtifactFile.copy(path, view, entry));
            }
        }
    }

    private boolean executeAll(List<BuildPlan.Step> batch, List<ScriptShell> shells) throws IOException {
        ExecutorService threads = Executors.newFixedThreadPool(batch.size());
        try {
            List<Callable<ProcessOutcome>> runs = IntStream.range(0, batch.size())
                    .<Callable<ProcessOutcome>>mapToObj(i -> () -> processes.execute(batch.get(i), shells.get(i)))
                    .toList();
            boolean succeeded = true;
            for (Future<ProcessOutcome> run : threads.invokeAll(runs)) {
                succeeded &= run.get().succeeded();
            }
            return succeeded;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IsletException(CoreCode.CANCELLED, "The job was interrupted.", e);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RuntimeException cause) {
                throw cause;
            }
            throw new IOException(e.getCause());
        } finally {
            threads.shutdown();
        }
    }
}
