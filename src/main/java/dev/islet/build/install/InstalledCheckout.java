package dev.islet.build.install;

import static java.util.Objects.requireNonNull;

import dev.islet.app.task.BuildScripts;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Folders;
import dev.islet.build.BuildSession;
import dev.islet.build.cache.BuildCache;
import dev.islet.build.cache.FileLeases;
import dev.islet.build.cache.FolderSnapshot;
import dev.islet.build.cache.UntrustedFolders;
import dev.islet.build.sandbox.ProcessOutcome;
import dev.islet.build.sandbox.ScriptShell;
import dev.islet.build.sandbox.Toolchain;
import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.problem.CoreCode;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Files on disk with their dependencies installed, held by one job. The install is kept for the next job that would
 * install the same; all else is cleared, and an install that a script has changed is made anew.
 */
public final class InstalledCheckout implements AutoCloseable {
    private final BuildSession session;
    private final InstallInputs installation;
    private final FileLeases.Lease lease;
    private final Path entry;
    private final Path folder;
    private @Nullable Toolchain tools;
    private @Nullable FolderSnapshot installed;

    /** Waits for any other job in it. Nothing is written until {@link #prepare}, since that job may have done the work. */
    public InstalledCheckout(BuildSession session, InstallInputs installation) throws IOException {
        session.beginSlowWork();
        BuildCache caches = session.workshop().caches();

        String name = session.key("install", installation.hash());
        this.session = session;
        this.installation = installation;
        this.lease = session.own(caches, name);
        this.entry = caches.pathOf(name);
        this.folder = entry.resolve("repo");
    }

    public Path folder() {
        return folder;
    }

    /** Writes and installs, once. Returns what the install made. */
    public FolderSnapshot prepare() throws IOException {
        if (installed == null) {
            session.progress().phase("install");
            Toolchain toolchain = Toolchain.of(installation.pins(), session);
            tools = toolchain;
            Optional<FolderSnapshot> kept = FolderSnapshot.load(entry.resolve("installed"));
            installed = kept.isPresent() && reuse(kept.get()) ? kept.get() : installAnew(toolchain);
        }
        return installed;
    }

    /** For scripts that run after the install. */
    public ScriptShell shell(ScriptShell.Access access) throws IOException {
        prepare();
        ScriptShell shell = new ScriptShell(
                session,
                requireNonNull(tools),
                installation.pins().family(),
                folder,
                installation.folderInside(),
                access);
        // Prisma's command downloads its migration engine before it does anything, and generating needs none.
        if (installation.purpose() == InstallInputs.Purpose.BUILD && !migrates()) {
            shell.set("PRISMA_SCHEMA_ENGINE_BINARY", "/usr/bin/true");
        }
        return shell;
    }

    private boolean migrates() {
        return installation.files().stream()
                .filter(file -> installation.isInstallFile(file)
                        && RepoPaths.name(file.path()).equals(Workspace.MANIFEST))
                .map(file -> Json.stringMap(
                        Json.parse(InstallInputs.textOf(file), Syntax.of(file.path(), CoreCode.INVALID_MANIFEST))
                                .path("scripts")))
                .map(BuildScripts::reachableWords)
                .anyMatch(words -> words.contains("prisma") && (words.contains("migrate") || words.contains("push")));
    }

    /** Runs one of the workspace's install hooks, with the network and the registries that an install has. */
    public ProcessOutcome runHook(String what, String dir, String command) throws IOException {
        return FrozenInstaller.runHook(installation, shell(ScriptShell.Access.INSTALL), session, what, dir, command);
    }

    /** Writes the sources again, after a script that failed may have changed them. */
    public void restoreSources() throws IOException {
        FolderSnapshot made = prepare();
        writeSources(file -> !made.byPath().containsKey(file.path()));
    }

    private boolean reuse(FolderSnapshot kept) throws IOException {
        FolderSnapshot present = FolderSnapshot.of(folder);
        boolean cacheGone = kept.byPath().containsKey(RepoPaths.child(installation.root(), ".pnp.cjs"))
                && UntrustedFolders.children(session.downloads()).isEmpty();
        if (cacheGone || !kept.since(present).byPath().isEmpty()) {
            return false;
        }
        String removed = null;
        for (String path : present.byPath().keySet()) {
            if (!kept.covers(path) && (removed == null || !RepoPaths.contains(removed, path))) {
                UntrustedFolders.remove(folder.resolve(path));
                removed = path;
            }
        }
        writeSources(file -> !kept.byPath().containsKey(file.path()));
        session.progress().log("Reusing the install of an earlier job.");
        return true;
    }

    private FolderSnapshot installAnew(Toolchain toolchain) throws IOException {
        Files.deleteIfExists(entry.resolve("installed"));
        UntrustedFolders.remove(entry);
        writeSources(file -> true);
        FolderSnapshot sources = FolderSnapshot.of(folder);
        FrozenInstaller.install(installation, folder, toolchain, session);
        FolderSnapshot made = FolderSnapshot.of(folder).since(sources);
        installation.files().stream()
                .filter(installation::isInstallFile)
                .forEach(file -> made.byPath().remove(file.path()));
        made.byPath().keySet().removeIf(path -> RepoPaths.contains(".git", path));
        made.save(entry.resolve("installed"));
        return made;
    }

    private void writeSources(Predicate<ArtifactFile> wanted) throws IOException {
        Folders.write(
                installation.files().stream()
                        .filter(wanted)
                        .map(FrozenInstaller::withoutAuth)
                        .toList(),
                folder);
        // An empty repository: hooks and tools expect one, and must not find another above. It tells no commit.
        Files.createDirectories(folder.resolve(".git/objects"));
        Files.createDirectories(folder.resolve(".git/refs"));
        Files.writeString(folder.resolve(".git/HEAD"), "ref: refs/heads/main\n");
    }

    @Override
    public void close() throws IOException {
        lease.close();
    }
}
