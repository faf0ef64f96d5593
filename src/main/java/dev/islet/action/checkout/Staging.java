package dev.islet.action.checkout;

import dev.islet.action.BuildCode;
import dev.islet.action.InputTree;
import dev.islet.action.cache.UntrustedFolders;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Folders;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.document.Syntax;
import dev.islet.problem.IsletException;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Brings a folder to an action's inputs, writing only what differs. All sources get one time, and earlier actions' outputs a later
 * one, so that {@code make} can't tell which commit was here before. The time is new for each job: with a fixed one, webpack's
 * kept cache would serve old sources.
 */
final class Staging {
    private final Path folder;

    /** Each file's content and stamp as it was staged, to tell later whether it is still the same. */
    private final Path ledger;

    private final FileTime sourceTime;
    private final FileTime outputTime;

    Staging(Path folder, Path ledger, Instant sourceTime) {
        this.folder = folder;
        this.ledger = ledger;
        this.sourceTime = FileTime.fromMillis(sourceTime.toEpochMilli());
        this.outputTime = FileTime.fromMillis(sourceTime.plusSeconds(1).toEpochMilli());
    }

    /**
     * @param present what the folder holds, which is kept up to date
     * @param installed what stays beside the inputs
     */
    void stage(InputTree inputs, FolderSnapshot present, FolderSnapshot installed) throws IOException {
        Map<String, String> stagedBefore = readLedger();
        Map<String, String> ids = new HashMap<>();
        Set<String> folders = new HashSet<>();
        List<ArtifactFile> missing = new ArrayList<>();
        Set<String> same = new HashSet<>();
        for (ArtifactFile file : inputs.files()) {
            String path = file.path();
            boolean isFolder = file.kind() == Entry.Kind.DIRECTORY;
            folders.addAll(RepoPaths.upwardsFrom(isFolder ? path : RepoPaths.parent(path)));
            String id = file.kind() + file.content().id();
            if ((id + present.byPath().get(path)).equals(stagedBefore.get(path))) {
                same.add(path);
            } else {
                missing.add(file);
            }
            if (!isFolder) {
                ids.put(path, id);
            }
        }
        folders.remove("");

        Predicate<String> isInstalled = path -> installed.has(path)
                && !ids.containsKey(path)
                && (inputs.removed().isEmpty()
                        || RepoPaths.upwardsFrom(path).stream().noneMatch(inputs.removed()::contains));
        for (String path : List.copyOf(present.byPath().keySet())) {
            boolean stays = same.contains(path)
                    || isInstalled.test(path)
                    || (present.hasFolder(path)
                            && (folders.contains(path)
                                    || installed.below(path).keySet().stream().anyMatch(isInstalled)));
            if (!stays && present.byPath().remove(path) != null) {
                UntrustedFolders.remove(folder.resolve(path));
                present.below(path).clear();
            }
        }

        Folders.write(missing, folder);
        folders.forEach(path -> present.byPath().put(path, FolderSnapshot.Stamp.FOLDER));
        Map<String, String> staged = new HashMap<>();
        for (Map.Entry<String, String> file : ids.entrySet()) {
            String path = file.getKey();
            FileTime time = inputs.generated().contains(path) ? outputTime : sourceTime;
            FolderSnapshot.Stamp stamp = present.byPath().get(path);
            if (stamp == null
                    || stamp.modified() != time.toMillis() * 1_000_000
                    || inputs.watched().containsKey(path)) {
                AccessTimes.reset(folder.resolve(path), time);
                stamp = FolderSnapshot.Stamp.of(folder.resolve(path));
                present.byPath().put(path, stamp);
            }
            staged.put(path, file.getValue() + stamp);
        }
        for (String path : folders) {
            AccessTimes.reset(folder.resolve(path), sourceTime);
        }
        Files.writeString(ledger, JsonWriter.compact(Json.object(staged)));
    }

    /** Whether a file was made or removed in a folder since it was staged. */
    boolean hasChanged(String path) {
        return folder.resolve(path).toFile().lastModified() != sourceTime.toMillis();
    }

    /** Hooks and tools expect one, and must not find another above. It tells no commit. */
    void addEmptyRepository() throws IOException {
        Files.createDirectories(folder.resolve(".git/objects"));
        Files.createDirectories(folder.resolve(".git/refs"));
        Files.writeString(folder.resolve(".git/HEAD"), "ref: refs/heads/main\n");
    }

    private Map<String, String> readLedger() throws IOException {
        try {
            return Json.stringMap(
                    Json.parse(Files.readString(ledger), Syntax.of("A checkout's ledger", BuildCode.BUILD_DISK_ERROR)));
        } catch (IsletException | NoSuchFileException cutShort) {
            return Map.of();
        }
    }
}
