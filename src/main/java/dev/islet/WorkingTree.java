package dev.islet;

import dev.islet.source.DirectoryTree;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A working tree without the folders that Islet wrote into it, so that no artifact holds an earlier one. */
final class WorkingTree implements SourceTree {
    private final Path root;
    private final SourceTree disk;
    private volatile @Nullable Set<String> trackedDespiteIgnore;

    WorkingTree(Path root) {
        this.root = root;
        this.disk = new DirectoryTree(root);
    }

    @Override
    public List<Entry> list(String folder) {
        List<Entry> entries = new ArrayList<>(disk.list(folder));
        entries.removeIf(entry -> entry.isFolder() && Isolation.isIsletsFolder(root.resolve(entry.path())));
        return entries;
    }

    @Override
    public Optional<Entry> find(String path) {
        return disk.find(path);
    }

    @Override
    public boolean isTracked(Entry entry) {
        Set<String> tracked = trackedDespiteIgnore;
        if (tracked == null) {
            tracked = askGit();
            trackedDespiteIgnore = tracked;
        }
        return tracked.contains(entry.path());
    }

    /** The files that were added by force, and the folders above them. Without git or a repository there are none. */
    private Set<String> askGit() {
        ProcessBuilder git = new ProcessBuilder(
                "git",
                "--git-dir=.git",
                "ls-files",
                "-z",
                "--cached",
                "--ignored",
                "--exclude-per-directory=.gitignore");
        try (InputStream listed = git.directory(root.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start()
                .getInputStream()) {
            return Stream.of(new String(listed.readAllBytes(), StandardCharsets.UTF_8).split("\0"))
                    .flatMap(path -> RepoPaths.upwardsFrom(path).stream())
                    .collect(Collectors.toSet());
        } catch (IOException noGit) {
            return Set.of();
        }
    }

    @Override
    public InputStream open(Entry entry) throws IOException {
        return disk.open(entry);
    }

    @Override
    public long size(Entry entry) {
        return disk.size(entry);
    }

    @Override
    public Instant modified(Entry entry) {
        return disk.modified(entry);
    }
}
