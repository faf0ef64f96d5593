package dev.islet.action.checkout;

import dev.islet.action.Action;
import dev.islet.action.ActionResult;
import dev.islet.action.BuildCode;
import dev.islet.action.Command;
import dev.islet.action.InputTree;
import dev.islet.action.ProcessOutcome;
import dev.islet.action.cache.UntrustedFolders;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.source.DirectoryTree;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.Sha256;
import dev.islet.source.SourceTree;
import dev.islet.source.Symlinks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A folder with an install, held by one job. Before each action it is brought to exactly the install and that action's inputs,
 * whatever ran there before.
 */
public final class Checkout {
    /** Tools' own caches and logs: they hold times, and nothing runs from them. */
    private static final Pattern SCRATCH = Pattern.compile(
            "(^|/)(\\.git|\\.turbo|\\.nx|\\.angular|\\.next/cache|node_modules/\\.(cache|tmp|vite|vite-temp|pnpm-workspace-state[^/]*))(/|$)");

    private static final Pattern MANAGERS = Pattern.compile("(^|/)(node_modules|\\.yarn|\\.pnp\\.[^/]*)(/|$)");

    /** A script that changes one of these has run an install of its own. */
    private static final Pattern INSTALL_STATE =
            Pattern.compile(".*node_modules/\\.(modules\\.yaml|package-lock\\.json|yarn-integrity|yarn-state\\.yml)");

    /** With this file, "pnpm run" lists every member's folder, and so touches their stubs. */
    private static final String PNPM_STATE = "node_modules/.pnpm-workspace-state";

    private static final int SHOWN_PATH = 120;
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
                .filter(path -> !isScratch(path) && !inputs.generated().contains(path))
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
        written.byPath().keySet().stream()
                .filter(path -> after.hasFolder(path)
                        && path.length() > SHOWN_PATH
                        && UntrustedFolders.isTooDeep(folder.resolve(path)))
                .findFirst()
                .ifPresent(path -> {
                    throw new IsletException(
                                    BuildCode.BUILD_FAILED,
                                    action.command().orElseThrow().subject()
                                            + " nested folders too deep for a path, in " + path.substring(0, SHOWN_PATH)
                                            + "…")
                            .withHint("Check whether a script copies a folder into itself.");
                });
        written.byPath()
                .keySet()
                .forEach(path -> Optional.ofNullable(inputs.watched().get(path)).ifPresent(touched::add));

        ActionResult result = resultOf(action, outcome, touched, before, after, written);
        if (action.kind().installs() && (!outcome.succeeded() || result.isVoid(action))) {
            clear();
        } else if (action.kind() == Action.Kind.INSTALL) {
            written.byPath().keySet().removeIf(path -> !isManagers(path) || path.contains(PNPM_STATE));
            installed = Optional.of(written);
            isLoaded = true;
            if (result.mayBeKept(action)) {
                written.save(entry.resolve(INSTALLED));
            }
        }
        return result;
    }

    private Predicate<String> outputsOf(Action action, FolderSnapshot written) {
        if (action.kind().installs()) {
            return path -> !isScratch(path)
                    && !action.inputs().managerFiles().contains(path)
                    && (action.kind() != Action.Kind.INSTALL || !isManagers(path));
        }
        boolean installsAgain = written.byPath().keySet().stream()
                .anyMatch(path -> INSTALL_STATE.matcher(path).matches() && hasInstalled(path));
        return path -> !isScratch(path)
                && !(installsAgain && RepoPaths.upwardsFrom(path).stream().anyMatch(this::hasInstalled));
    }

    private ActionResult resultOf(
            Action action,
            ProcessOutcome outcome,
            Set<String> touched,
            FolderSnapshot before,
            FolderSnapshot after,
            FolderSnapshot written) {
        Predicate<String> isOutput = outputsOf(action, written);
        String mountPoint = action.command().orElseThrow().mountPoint();
        SourceTree tree = new DirectoryTree(folder);
        List<ArtifactFile> files = new ArrayList<>();
        List<Problem> warnings = new ArrayList<>();
        for (String path : written.byPath().keySet()) {
            if (!isOutput.test(path)) {
                continue;
            }
            Optional<Entry> made = tree.find(path);
            if (made.isEmpty() && path.contains("\uFFFD") && warnings.isEmpty()) {
                warnings.add(Problem.of(
                                BuildCode.OUTPUT_LEFT_OUT,
                                "The build wrote " + path + ", whose name isn't UTF-8, so it doesn't ship.")
                        .withHint("Let the build give it another name."));
            }
            made.filter(found -> !found.isFolder()
                            || after.below(path).keySet().stream().noneMatch(isOutput))
                    .ifPresent(found -> files.add(portable(tree, found, mountPoint)));
        }
        // A file that has become a folder counts as removed too, and the other way round.
        Predicate<String> isGone = path -> !after.has(path) || after.hasFolder(path) != before.hasFolder(path);
        List<String> removed = before.byPath().keySet().stream()
                .filter(isGone)
                .filter(isOutput)
                .filter(path -> !path.contains("/") || !isGone.test(RepoPaths.parent(path)))
                .toList();
        return new ActionResult(
                outcome, files, removed, touched, action.kind().installs() ? lacking(action, after) : "", warnings);
    }

    private static String lacking(Action install, FolderSnapshot made) {
        Set<String> names = new TreeSet<>(install.parameters());
        made.byPath().keySet().stream()
                .filter(path -> path.endsWith("/package.json") && path.contains("node_modules/"))
                .forEach(path -> names.remove(RepoPaths.parent(
                        path.substring(path.lastIndexOf("node_modules/") + "node_modules/".length()))));
        return String.join(", ", names);
    }

    /** A link by an absolute path into the folder would lead nowhere once the files have moved. */
    private ArtifactFile portable(SourceTree tree, Entry entry, String mountPoint) {
        if (entry.isFolder()) {
            return ArtifactFile.folder(entry.path());
        }
        String target = entry.kind() == Entry.Kind.SYMLINK ? Symlinks.target(tree, entry) : "";
        return Stream.of(folder.toString(), mountPoint)
                .filter(root -> target.startsWith(root + "/"))
                .findFirst()
                .map(root -> RepoPaths.relative(
                        RepoPaths.parent(entry.path()), RepoPaths.normalize(target.substring(root.length()))))
                .map(way -> new ArtifactFile(entry.path(), entry.kind(), Content.of(way)))
                .orElseGet(() -> ArtifactFile.copy(entry.path(), tree, entry));
    }

    private FolderSnapshot present() throws IOException {
        if (present == null) {
            present = FolderSnapshot.of(folder, sealed);
        }
        return present;
    }

    private static boolean isScratch(String path) {
        return (path.startsWith(".") || path.contains("/."))
                && SCRATCH.matcher(path).find();
    }

    private static boolean isManagers(String path) {
        return MANAGERS.matcher(path).find();
    }
}
