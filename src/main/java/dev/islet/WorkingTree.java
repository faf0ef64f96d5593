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
import java.util.Map;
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
        return git("ls-files", "-z", "--cached", "--ignored", "--exclude-per-directory=.gitignore").stream()
                .flatMap(listed -> Stream.of(listed.split("\0")))
                .flatMap(path -> RepoPaths.upwardsFrom(path).stream())
                .collect(Collectors.toSet());
    }

    /** The value of {@code {commit}}, if nothing differs from that commit but what Islet wrote. */
    Map<String, String> revision() {
        return git("status", "--porcelain", "-z", "--untracked-files=all")
                .filter(changes -> Stream.of(changes.split("\0"))
                        .allMatch(change -> change.isEmpty()
                                || (change.startsWith("?? ")
                                        && RepoPaths.upwardsFrom(change.substring(3)).stream()
                                                .anyMatch(above -> Isolation.isIsletsFolder(root.resolve(above))))))
                .flatMap(any -> git("rev-parse", "--verify", "HEAD"))
                .map(commit -> Map.of("commit", commit.strip()))
                .orElse(Map.of());
    }

    /** Empty if it fails. */
    private Optional<String> git(String... arguments) {
        ProcessBuilder git = new ProcessBuilder(Stream.concat(Stream.of("git", "--git-dir=.git"), Stream.of(arguments))
                .toList());
        try {
            Process process = git.directory(root.toFile())
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            return Optional.of(output).filter(any -> process.onExit().join().exitValue() == 0);
        } catch (IOException noGit) {
            return Optional.empty();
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
