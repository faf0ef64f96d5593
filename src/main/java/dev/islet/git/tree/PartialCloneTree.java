package dev.islet.git.tree;

import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.treewalk.CanonicalTreeParser;

/**
 * A commit of a clone on this machine that lacks some of its objects, as a partial clone does. Only reading one of those
 * fails. Submodules aren't entered, and LFS files are their pointers.
 */
public final class PartialCloneTree implements SourceTree, AutoCloseable {
    private final Repository repository;
    private final ObjectId commit;
    private final Map<String, SortedMap<String, Entry>> folders = new ConcurrentHashMap<>();

    public PartialCloneTree(Repository repository, ObjectId commit) {
        this.repository = repository;
        this.commit = commit;
    }

    public String commit() {
        return commit.name();
    }

    @Override
    public List<Entry> list(String folder) {
        return List.copyOf(folder(folder).values());
    }

    @Override
    public Optional<Entry> find(String path) {
        return path.isEmpty()
                ? Optional.of(new Entry("", Entry.Kind.DIRECTORY, null))
                : Optional.ofNullable(folder(RepoPaths.parent(path)).get(RepoPaths.name(path)));
    }

    private SortedMap<String, Entry> folder(String path) {
        SortedMap<String, Entry> entries = folders.get(path);
        if (entries == null) {
            entries = find(path).filter(Entry::isFolder).map(this::parse).orElseGet(TreeMap::new);
            folders.put(path, entries);
        }
        return entries;
    }

    private SortedMap<String, Entry> parse(Entry folder) {
        SortedMap<String, Entry> entries = new TreeMap<>();
        try (ObjectReader reader = repository.newObjectReader()) {
            ObjectId id =
                    folder.path().isEmpty() ? repository.parseCommit(commit).getTree() : idOf(folder);
            for (CanonicalTreeParser at = new CanonicalTreeParser(null, reader, id); !at.eof(); at.next()) {
                String name = at.getEntryPathString();
                Entry.Kind kind = ParsedTree.kindOf(at.getEntryRawMode());
                entries.put(
                        name,
                        new Entry(
                                RepoPaths.child(folder.path(), name),
                                kind,
                                at.getEntryObjectId().name()));
            }
        } catch (IOException e) {
            throw missing(folder, e);
        }
        return entries;
    }

    @Override
    public InputStream open(Entry file) {
        try {
            return repository.open(idOf(file), Constants.OBJ_BLOB).openStream();
        } catch (IOException e) {
            throw missing(file, e);
        }
    }

    /** Zero for a file that the clone lacks, so that it fails when it is read. */
    @Override
    public long size(Entry file) {
        try (ObjectReader reader = repository.newObjectReader()) {
            return reader.has(idOf(file)) ? reader.getObjectSize(idOf(file), Constants.OBJ_BLOB) : 0;
        } catch (IOException e) {
            throw missing(file, e);
        }
    }

    private static ObjectId idOf(Entry entry) {
        return ObjectId.fromString(Objects.requireNonNull(entry.id()));
    }

    private IsletException missing(Entry entry, IOException cause) {
        String what = entry.path().isEmpty() ? "the files" : entry.path();
        return new IsletException(
                        CoreCode.INCOMPLETE_REPOSITORY,
                        "The clone lacks " + what + " of commit " + commit.name() + ".",
                        cause)
                .withHint("\"git diff --stat " + commit.name() + "\" has git fetch what a partial clone left out.");
    }

    @Override
    public void close() {
        repository.close();
    }
}
