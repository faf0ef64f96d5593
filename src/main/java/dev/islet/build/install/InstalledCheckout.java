package dev.islet.build.install;

import static java.util.Objects.requireNonNull;

import dev.islet.build.BuildSession;
import dev.islet.build.cache.BuildCache;
import dev.islet.build.cache.FileLeases;
import dev.islet.build.cache.FolderSnapshot;
import dev.islet.build.cache.Observation;
import dev.islet.build.cache.UntrustedFolders;
import dev.islet.build.sandbox.ScriptShell;
import dev.islet.build.sandbox.Toolchain;
import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.problem.CoreCode;
import dev.islet.script.BuildScripts;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Files on disk with their dependencies installed, held by one job. The install is kept for the next job that would
 * install the same, and so are compilers' caches. All else is brought back to the sources, and an install that a script has
 * changed is made anew.
 */
public final class InstalledCheckout implements AutoCloseable {
    /** Tools' own caches and logs: they hold times, and nothing runs from them. */
    private static final Pattern SCRATCH = Pattern.compile(
            "(^|/)(\\.git|\\.turbo|\\.nx|\\.angular|\\.next/cache|node_modules/\\.(cache|tmp|vite|vite-temp|pnpm-workspace-state.*))(/|$)");

    private static final String INSTALLED = "installed";
    private static final String READS = "reads.json";
    private static final String ANSWERS = "answers";

    private final BuildSession session;
    private final InstallInputs installation;
    private final CheckoutSources sources;
    private final FileLeases.Lease lease;
    private final Path entry;
    private final Path folder;
    private @Nullable Toolchain tools;
    private @Nullable FolderSnapshot installed;
    private Observation installReads = Observation.NOTHING;

    /** Waits for any other job in it. Nothing is written until {@link #prepare}, since that job may have done the work. */
    public InstalledCheckout(BuildSession session, InstallInputs installation, CheckoutSources sources)
            throws IOException {
        session.beginSlowWork();
        BuildCache caches = session.workshop().caches();
        String name = session.key("install", installation.hash());
        this.session = session;
        this.installation = installation;
        this.sources = sources;
        this.lease = session.own(caches, name);
        this.entry = caches.pathOf(name);
        this.folder = entry.resolve("repo");
    }

    public Path folder() {
        return folder;
    }

    public static boolean isScratch(String path) {
        return SCRATCH.matcher(path).find();
    }

    /** Whether a process that reads this path learns something of the repository, and not of the install. */
    public boolean isWatched(String path) {
        return !path.contains("node_modules")
                ? !installation.isYarns(path) && !isScratch(path)
                : !installation.isManagers(path);
    }

    public FolderSnapshot snapshot() throws IOException {
        return FolderSnapshot.of(folder, this::isWatched);
    }

    /** Writes and installs, once. Returns what the install made. */
    public FolderSnapshot prepare() throws IOException {
        if (installed == null) {
            session.progress().phase("install");
            tools = Toolchain.of(installation.pins(), session);
            Optional<FolderSnapshot> kept = FolderSnapshot.load(entry.resolve(INSTALLED));
            installed = kept.isPresent() && reuse(kept.get()) ? kept.get() : installAnew();
        }
        return installed;
    }

    /** What the install, with its dependencies' scripts, read of the sources. */
    public Observation installReads() throws IOException {
        prepare();
        return installReads;
    }

    /** For scripts that run after the install. */
    public ScriptShell shell(ScriptShell.Access access) throws IOException {
        prepare();
        ScriptShell shell = newShell(access);
        // Prisma's command downloads its migration engine before it does anything, and generating needs none.
        if (installation.purpose() == InstallInputs.Purpose.BUILD && !migrates()) {
            shell.set("PRISMA_SCHEMA_ENGINE_BINARY", "/usr/bin/true");
        }
        return shell;
    }

    private ScriptShell newShell(ScriptShell.Access access) throws IOException {
        ScriptShell shell = new ScriptShell(
                session,
                requireNonNull(tools),
                installation.pins().family(),
                folder,
                installation.folderInside(),
                access);
        if (access != ScriptShell.Access.START) {
            shell.noteProbes();
        }
        return shell;
    }

    private boolean migrates() {
        return installation.files().stream()
                .filter(file ->
                        RepoPaths.name(file.path()).equals(Workspace.MANIFEST) && installation.isInstallFile(file))
                .map(file -> Json.stringMap(
                        Json.parse(InstallInputs.textOf(file), Syntax.of(file.path(), CoreCode.INVALID_MANIFEST))
                                .path("scripts")))
                .map(BuildScripts::reachableWords)
                .anyMatch(words -> words.contains("prisma") && (words.contains("migrate") || words.contains("push")));
    }

    /** What a process learnt, by access times and by its own notes. */
    public Observation observed(Collection<String> accessed, ScriptShell shell, SourceTree view) throws IOException {
        return Observation.of(
                accessed, shell.probed().stream().filter(this::isWatched).toList(), view);
    }

    /** Takes away all that scripts have written since the install. */
    public void reset() throws IOException {
        if (!restore(prepare())) {
            installed = installAnew();
        }
    }

    private boolean reuse(FolderSnapshot kept) throws IOException {
        Optional<Observation> reads = stored(READS).flatMap(Observation::parse);
        boolean cacheGone = kept.byPath().containsKey(RepoPaths.child(installation.root(), ".pnp.cjs"))
                && UntrustedFolders.children(session.downloads()).isEmpty();
        if (cacheGone
                || reads.isEmpty()
                || !stored(ANSWERS).equals(Optional.of(reads.get().answersOf(sources.view())))
                || !restore(kept)) {
            return false;
        }
        installReads = reads.get();
        session.progress().log("Reusing the install of an earlier job.");
        return true;
    }

    private Optional<String> stored(String name) throws IOException {
        return Files.isRegularFile(entry.resolve(name))
                ? Optional.of(Files.readString(entry.resolve(name)))
                : Optional.empty();
    }

    private FolderSnapshot installAnew() throws IOException {
        Files.deleteIfExists(entry.resolve(INSTALLED));
        UntrustedFolders.remove(entry);
        new CheckoutFolder(folder).writeAll(sources.all());
        FolderSnapshot before = snapshot();
        before.forgetAccess(folder, this::isWatched);
        ScriptShell shell = newShell(ScriptShell.Access.INSTALL);
        FrozenInstaller.install(installation, folder, shell, session);
        FolderSnapshot after = snapshot();
        // A package manager lists the folders of the workspace's packages and those above, to find manifests that the
        // key has.
        Set<String> managers = installation.packageDirs().stream()
                .flatMap(dir -> RepoPaths.upwardsFrom(dir).stream())
                .collect(Collectors.toSet());
        installReads = observed(
                after.accessed().stream()
                        .filter(path -> !managers.contains(path))
                        .toList(),
                shell,
                sources.view());
        if (sources.reveal(installReads)) {
            return installAnew();
        }
        FolderSnapshot made = after.since(before);
        installation.files().stream()
                .filter(installation::isInstallFile)
                .forEach(file -> made.byPath().remove(file.path()));
        made.byPath().keySet().removeIf(path -> RepoPaths.contains(".git", path));
        Files.writeString(entry.resolve(READS), installReads.toText());
        Files.writeString(entry.resolve(ANSWERS), installReads.answersOf(sources.view()));
        made.save(entry.resolve(INSTALLED));
        return made;
    }

    @Override
    public void close() throws IOException {
        lease.close();
    }

    /** False if a script has changed the install. */
    private boolean restore(FolderSnapshot made) throws IOException {
        FolderSnapshot present = snapshot();
        Optional<String> changed = made.since(present).byPath().keySet().stream()
                .filter(path -> !isScratch(path))
                .findFirst();
        if (changed.isPresent()) {
            session.progress().log("A script has changed " + changed.get() + ", so the install is made anew.");
            return false;
        }
        new CheckoutFolder(folder).restore(sources.all(), present, made);
        return true;
    }
}
