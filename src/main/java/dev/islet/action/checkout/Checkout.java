package dev.islet.action.checkout;

import dev.islet.action.Action;
import dev.islet.action.ActionResult;
import dev.islet.action.Command;
import dev.islet.action.InputTree;
import dev.islet.action.ProcessOutcome;
import dev.islet.action.cache.UntrustedFolders;
import dev.islet.source.RepoPaths;
import dev.islet.source.Sha256;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A folder with an install, held by one job. Before each action it is brought to exactly the install and that action's inputs,
 * whatever ran there before.
 */
public final class Checkout {
    /** With this file, "pnpm run" lists every member's folder, and so touches their stubs. */
    private static final String PNPM_STATE = "node_modules/.pnpm-workspace-state";

    private static final String INSTALLED = "installed";
    private static final String SEAL = "seal.json";
    private static final String INSTALLED_OUTSIDE_SEAL = "installed-outside-seal";

    private final Path entry;
    private final Path folder;
    private final Staging staging;
    private final boolean keepsFailed;
    private final Set<String> sealed;
    private boolean isLoaded;
    private Optional<FolderSnapshot> installed = Optional.empty();
    private @Nullable FolderSnapshot present;

    /** Starts a process in the folder. */
    public interface Script {
        ProcessOutcome run() throws IOException;
    }

    /** @param sourceTime what all sources get as their time */
    public Checkout(Path entry, Instant sourceTime, boolean keepsFailed) {
        this(
                entry,
                new Staging(entry.resolve("repo"), entry.resolve("ledger.json"), sourceTime),
                keepsFailed,
                Set.of());
    }

    private Checkout(Path entry, Staging staging, boolean keepsFailed, Set<String> sealed) {
        this.entry = entry;
        this.folder = entry.resolve("repo");
        this.staging = staging;
        this.keepsFailed = keepsFailed;
        this.sealed = sealed;
    }

    /** This checkout for one action that gets the install's large folders read-only; empty if they must be watched. */
    public Optional<Checkout> sealedFor(Command command, InputTree inputs) throws IOException {
        Optional<InstallSeal> seal = InstallSeal.load(entry.resolve(SEAL));
        if (seal.isEmpty() || !seal.get().holdsFor(command, inputs, folder)) {
            return Optional.empty();
        }
        present = null;
        Checkout view =
                new Checkout(entry, staging, keepsFailed, seal.get().folders().keySet());
        return view.damageFor(inputs).isEmpty() ? Optional.of(view) : Optional.empty();
    }

    /** The folders that no process may be able to write. */
    public Set<String> sealed() {
        return sealed;
    }

    /** The command's next run is watched again. */
    public void unsealFor(Command command) throws IOException {
        Optional<InstallSeal> seal = InstallSeal.load(entry.resolve(SEAL));
        if (seal.isPresent()) {
            seal.get().without(command).save(entry.resolve(SEAL));
        }
    }

    private Optional<FolderSnapshot> installed() {
        if (!isLoaded) {
            installed = FolderSnapshot.load(entry.resolve(sealed.isEmpty() ? INSTALLED : INSTALLED_OUTSIDE_SEAL));
            isLoaded = true;
        }
        return installed;
    }

    public Path folder() {
        return folder;
    }

    /** Whether the install made this file or folder. */
    public boolean hasInstalled(String path) {
        return installed().filter(made -> made.has(path)).isPresent();
    }

    /** The first file of the install that is missing or changed, and that these inputs don't replace. */
    public Optional<String> damageFor(InputTree inputs) throws IOException {
        if (installed().isEmpty()) {
            return Optional.of("");
        }
        return installed().get().since(present()).byPath().keySet().stream()
                .filter(path ->
                        !WrittenFiles.isScratch(path) && !inputs.generated().contains(path))
                .filter(path -> RepoPaths.upwardsFrom(path).stream().noneMatch(inputs.removed()::contains))
                .findFirst();
    }

    /** Empties the folder, and runs an install or an action that needs none. */
    public ActionResult runAnew(Action action, InputTree inputs, Script process) throws IOException {
        clear();
        return run(action, inputs, process);
    }

    private void clear() throws IOException {
        Files.deleteIfExists(entry.resolve(SEAL));
        Files.deleteIfExists(entry.resolve(INSTALLED));
        UntrustedFolders.remove(entry);
        installed = Optional.empty();
        isLoaded = true;
        present = FolderSnapshot.empty();
    }

    /** The result's files lie in the folder. */
    public ActionResult run(Action action, InputTree inputs, Script process) throws IOException {
        Command command = action.command().orElseThrow();
        FolderSnapshot before = present();
        present = null;
        // While the sealed folders can be written, nothing on the disk says that they are intact.
        Optional<InstallSeal> seal = Optional.empty();
        if (sealed.isEmpty()) {
            seal = InstallSeal.load(entry.resolve(SEAL));
            Files.deleteIfExists(entry.resolve(SEAL));
        }
        staging.stage(inputs, before, installed().orElseGet(FolderSnapshot::empty));
        if (action.kind() != Action.Kind.START || command.mountPoint().equals(Command.REPOSITORY)) {
            staging.addEmptyRepository();
        }
        CompilerCaches caches = new CompilerCaches(
                folder, entry.resolve("caches-" + Sha256.of(command.dir() + "\0" + command.script())));
        caches.bringBack(before);
        try {
            ActionResult result = observe(action, inputs, process.run(), before, caches);
            if (sealed.isEmpty() && action.install().isPresent() && Files.exists(entry.resolve(INSTALLED))) {
                renewSeal(seal, command, result.outcome().succeeded());
            }
            if (action.kind() == Action.Kind.TASK && !result.outcome().succeeded() && !keepsFailed) {
                removeAllSince(before);
            }
            return result;
        } catch (IOException | RuntimeException e) {
            removeAllSince(before);
            throw e;
        }
    }

    private void renewSeal(Optional<InstallSeal> earlier, Command command, boolean succeeded) throws IOException {
        FolderSnapshot install = installed().orElseGet(FolderSnapshot::empty);
        InstallSeal seal = (earlier.isPresent() ? earlier.get() : InstallSeal.of(folder, install))
                .after(command, succeeded, install, present());
        install.withoutContentOf(seal.folders().keySet()).save(entry.resolve(INSTALLED_OUTSIDE_SEAL));
        seal.save(entry.resolve(SEAL));
    }

    /** What a failed script wrote is of no use, and may have filled the disk. */
    private void removeAllSince(FolderSnapshot before) throws IOException {
        present = null;
        FolderSnapshot now = FolderSnapshot.of(folder, sealed);
        for (String path : now.since(before).byPath().keySet()) {
            if (RepoPaths.upwardsFrom(RepoPaths.parent(path)).stream()
                    .allMatch(above -> above.isEmpty() || (before.hasFolder(above) && now.hasFolder(above)))) {
                UntrustedFolders.remove(folder.resolve(path));
            }
        }
    }

    private ActionResult observe(
            Action action, InputTree inputs, ProcessOutcome outcome, FolderSnapshot before, CompilerCaches caches)
            throws IOException {

        // Before the snapshot, which lists every folder.
        Set<String> touched = new TreeSet<>();
        inputs.watched().forEach((path, reported) -> {
            if (!touched.contains(reported) && AccessTimes.wasUsed(folder.resolve(path))) {
                touched.add(reported);
            }
        });
        if (action.kind() == Action.Kind.START) {
            // A program needs the folders that it writes into, too.
            inputs.watched().keySet().stream()
                    .map(RepoPaths::parent)
                    .distinct()
                    .filter(staging::hasChanged)
                    .forEach(touched::add);
            return new ActionResult(outcome, List.of(), List.of(), touched, "", List.of());
        }
        FolderSnapshot after = FolderSnapshot.of(folder, sealed);
        if (action.kind() == Action.Kind.TASK) {
            caches.setAside(after);
        }
        present = after;
        FolderSnapshot written = after.since(before);
        written.byPath()
                .keySet()
                .forEach(path -> Optional.ofNullable(inputs.watched().get(path)).ifPresent(touched::add));

        ActionResult result =
                new WrittenFiles(folder, before, after, written, this::hasInstalled).resultOf(action, outcome, touched);
        if (action.kind().installs() && (!outcome.succeeded() || result.isVoid(action))) {
            clear();
        } else if (action.kind() == Action.Kind.INSTALL) {
            written.byPath().keySet().removeIf(path -> !WrittenFiles.isManagers(path) || path.contains(PNPM_STATE));
            installed = Optional.of(written);
            isLoaded = true;
            if (result.mayBeKept(action)) {
                written.save(entry.resolve(INSTALLED));
            }
        }
        return result;
    }

    private FolderSnapshot present() throws IOException {
        if (present == null) {
            present = FolderSnapshot.of(folder, sealed);
        }
        return present;
    }
}
