package dev.islet.build.install;

import static java.util.Objects.requireNonNull;

import dev.islet.archive.Folders;
import dev.islet.build.BuildCode;
import dev.islet.build.cache.FolderSnapshot;
import dev.islet.build.cache.UntrustedFolders;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.document.Syntax;
import dev.islet.problem.IsletException;
import dev.islet.source.RepoPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Brings a folder that earlier builds have used back to a commit's sources, writing only what differs. */
public final class CheckoutFolder {
    /** These check each entry against its inputs. A task runner's cache trusts what its config says, and fetched data ages. */
    private static final Pattern KEPT_CACHE = Pattern.compile(
            "(^|/)(\\.next/cache/(webpack|swc|turbopack|eslint|\\.tsbuildinfo)|\\.angular/cache"
                    + "|node_modules/\\.cache/(babel-loader|webpack|default-production|terser-webpack-plugin|jiti))(/|$)");

    private final Path folder;

    /** Each file's content and stamp as Islet left it, to tell later whether it is still the same. */
    private final Path ledger;

    CheckoutFolder(Path folder) {
        this.folder = folder;
        this.ledger = folder.resolveSibling("written.json");
    }

    /** Whether a compiler's cache may spare it reads, which then go unseen. */
    public static boolean holdsACache(FolderSnapshot snapshot) {
        return snapshot.byPath().keySet().stream().anyMatch(CheckoutFolder::isKeptCache);
    }

    private static boolean isKeptCache(String path) {
        return path.contains("cache") && KEPT_CACHE.matcher(path).find();
    }

    /** Into a folder that isn't there. */
    void writeAll(SortedMap<String, CheckoutSources.Source> sources) throws IOException {
        write(sources, path -> true, new HashMap<>());
    }

    /** Leaves what the install made, the compilers' caches and the sources. */
    void restore(SortedMap<String, CheckoutSources.Source> wanted, FolderSnapshot present, FolderSnapshot made)
            throws IOException {
        wanted.keySet().removeIf(made.byPath()::containsKey);
        Map<String, String> written = writtenBefore();
        Set<String> stays = new HashSet<>();
        present.byPath().forEach((path, stamp) -> {
            CheckoutSources.Source source = wanted.get(path);
            boolean same = source != null && !source.id().isEmpty() && (source.id() + stamp).equals(written.get(path));
            for (String at = path; (same || isKeptCache(path)) && !at.isEmpty() && stays.add(at); ) {
                at = RepoPaths.parent(at);
            }
        });
        String removed = null;
        for (String path : present.byPath().keySet()) {
            if (!stays.contains(path)
                    && !made.covers(path)
                    && (removed == null || !RepoPaths.contains(removed, path))) {
                UntrustedFolders.remove(folder.resolve(path));
                removed = path;
            }
        }
        write(wanted, path -> !stays.contains(path), written);
    }

    private Map<String, String> writtenBefore() throws IOException {
        try {
            return Json.stringMap(
                    Json.parse(Files.readString(ledger), Syntax.of("A checkout's ledger", BuildCode.BUILD_DISK_ERROR)));
        } catch (IsletException | NoSuchFileException cutShort) {
            return new HashMap<>();
        }
    }

    private void write(
            SortedMap<String, CheckoutSources.Source> wanted, Predicate<String> missing, Map<String, String> written)
            throws IOException {
        List<String> paths = wanted.keySet().stream().filter(missing).toList();
        Folders.write(
                paths.stream()
                        .map(path -> requireNonNull(wanted.get(path)).file().get())
                        .toList(),
                folder);
        for (String path : paths) {
            written.put(path, requireNonNull(wanted.get(path)).id() + FolderSnapshot.stampOf(folder.resolve(path)));
        }
        written.keySet().retainAll(wanted.keySet());
        Files.writeString(ledger, JsonWriter.compact(Json.object(written)));
        // An empty repository: hooks and tools expect one, and must not find another above. It tells no commit.
        Files.createDirectories(folder.resolve(".git/objects"));
        Files.createDirectories(folder.resolve(".git/refs"));
        Files.writeString(folder.resolve(".git/HEAD"), "ref: refs/heads/main\n");
    }
}
