package dev.islet;

import dev.islet.source.DirectoryTree;
import dev.islet.source.Entry;
import dev.islet.source.SourceTree;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A working tree without the folders that Islet wrote into it, so that no artifact holds an earlier one. */
final class WorkingTree implements SourceTree {
    private final Path root;
    private final SourceTree disk;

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
