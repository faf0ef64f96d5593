package dev.islet.archive;

import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A tree with some files and folders taken away, and then some files laid over it. */
public final class OverlayTree implements SourceTree {
    private final SourceTree base;
    private final Set<String> removed;
    private final Map<String, ArtifactFile> files = new HashMap<>();
    /** Every folder in which something differs, with the entries that do. Such a folder has lost its id. */
    private final Map<String, Map<String, Entry>> changed = new HashMap<>();

    public OverlayTree(SourceTree base, Collection<ArtifactFile> added, Set<String> removed) {
        this.base = base;
        this.removed = removed;
        for (String path : removed) {
            if (!isRemoved(RepoPaths.parent(path))) {
                base.find(path).ifPresent(entry -> register(folderAt(RepoPaths.parent(path))));
            }
        }
        for (ArtifactFile file : added) {
            files.put(file.path(), file);
            String id = file.kind() != Entry.Kind.DIRECTORY && file.content() instanceof Content.Copied copied
                    ? copied.entry().id()
                    : null;
            register(new Entry(file.path(), file.kind(), id));
        }
    }

    private boolean isRemoved(String path) {
        return !removed.isEmpty() && RepoPaths.upwardsFrom(path).stream().anyMatch(removed::contains);
    }

    private static Entry folderAt(String path) {
        return new Entry(path, Entry.Kind.DIRECTORY, null);
    }

    private void register(Entry entry) {
        for (Entry at = entry; !at.path().isEmpty(); at = folderAt(RepoPaths.parent(at.path()))) {
            changed.computeIfAbsent(RepoPaths.parent(at.path()), folder -> new HashMap<>())
                    .put(at.name(), at);
        }
    }

    @Override
    public List<Entry> list(String folder) {
        SortedMap<String, Entry> entries = new TreeMap<>();
        (isRemoved(folder) ? Stream.<Entry>of() : base.list(folder).stream())
                .filter(entry -> !removed.contains(entry.path()))
                .forEach(entry -> entries.put(entry.name(), entry));
        entries.putAll(changed.getOrDefault(folder, Map.of()));
        return List.copyOf(entries.values());
    }

    @Override
    public Optional<Entry> find(String path) {
        if (path.isEmpty()) {
            return Optional.of(folderAt(""));
        }
        Entry own = changed.getOrDefault(RepoPaths.parent(path), Map.of()).get(RepoPaths.name(path));
        return own != null || isRemoved(path) ? Optional.ofNullable(own) : base.find(path);
    }

    @Override
    public boolean isTracked(Entry entry) {
        return !isRemoved(entry.path())
                && base.find(entry.path()).filter(base::isTracked).isPresent();
    }

    @Override
    public InputStream open(Entry entry) throws IOException {
        ArtifactFile file = files.get(entry.path());
        return file == null ? base.open(entry) : file.content().open();
    }

    @Override
    public long size(Entry entry) {
        ArtifactFile file = files.get(entry.path());
        return file == null ? base.size(entry) : file.content().size();
    }
}
