package dev.islet.git.tree;

import dev.islet.git.GitSettings;
import dev.islet.git.RepoUrl;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/** A commit as a checkout would show it. A submodule or LFS file is fetched when its content is first asked for. */
public final class CommitTree implements SourceTree, AutoCloseable {
    private final GitSettings settings;
    private final OpenCommit commit;
    private final BiFunction<RepoUrl, ObjectId, OpenCommit> opener;
    private final Map<String, Folder> folders = new ConcurrentHashMap<>();
    private final Map<String, OpenCommit> submodules = new HashMap<>();

    /** @param mount the path at which the commit that it belongs to starts */
    private record Folder(OpenCommit commit, String mount, ParsedTree listing) {}

    private record File(OpenCommit commit, ParsedTree.Item item) {}

    public CommitTree(GitSettings settings, OpenCommit commit, BiFunction<RepoUrl, ObjectId, OpenCommit> opener) {
        this.settings = settings;
        this.commit = commit;
        this.opener = opener;
    }

    @Override
    public List<Entry> list(String path) {
        Folder folder = folder(path);
        if (folder == null) {
            return List.of();
        }
        List<Entry> entries = new ArrayList<>(folder.listing().items().size());
        folder.listing()
                .items()
                .forEach((name, item) -> entries.add(new Entry(RepoPaths.child(path, name), item.kind, item.id)));
        return entries;
    }

    @Override
    public Optional<Entry> find(String path) {
        if (path.isEmpty()) {
            return Optional.of(new Entry("", Entry.Kind.DIRECTORY, null));
        }
        Folder folder = path.startsWith("/") || path.contains("//") ? null : folder(RepoPaths.parent(path));
        ParsedTree.Item item = folder == null ? null : folder.listing().items().get(RepoPaths.name(path));
        return item == null ? Optional.empty() : Optional.of(new Entry(path, item.kind, item.id));
    }

    @Override
    public InputStream open(Entry entry) throws IOException {
        File file = file(entry);
        try {
            return file.commit().open(file.item());
        } catch (IsletException e) {
            throw e.inFile(entry.path());
        }
    }

    @Override
    public long size(Entry entry) {
        File file = file(entry);
        return file.commit().size(file.item());
    }

    private File file(Entry entry) {
        if (entry.path().indexOf(ParsedTree.UNDECODABLE) >= 0) {
            throw new IsletException(CoreCode.INVALID_ENCODING, "The name " + entry.path() + " is not UTF-8.")
                    .withHint("Rename the file.")
                    .inFile(entry.path());
        }
        Folder folder = folder(RepoPaths.parent(entry.path()));
        ParsedTree.Item item = folder == null ? null : folder.listing().items().get(entry.name());
        if (folder == null || item == null || entry.isFolder()) {
            throw new IllegalArgumentException(entry.path() + " is not a file of this commit");
        }
        return new File(folder.commit(), item);
    }

    private @Nullable Folder folder(String path) {
        Folder known = folders.get(path);
        if (known != null) {
            return known;
        }
        Folder folder = folders.get("");
        if (folder == null) {
            folder = remember("", new Folder(commit, "", commit.root()));
        }
        for (int start = 0, end; start < path.length(); start = end + 1) {
            end = path.indexOf('/', start) < 0 ? path.length() : path.indexOf('/', start);
            ParsedTree.Item item = folder.listing().items().get(path.substring(start, end));
            if (item == null || (item.kind != Entry.Kind.DIRECTORY && item.kind != Entry.Kind.SUBMODULE)) {
                return null;
            }
            String inner = path.substring(0, end);
            Folder seen = folders.get(inner);
            folder = seen != null ? seen : remember(inner, enter(folder, inner, item));
        }
        return folder;
    }

    private Folder enter(Folder parent, String path, ParsedTree.Item item) {
        if (item.kind == Entry.Kind.DIRECTORY) {
            return new Folder(parent.commit(), parent.mount(), parent.commit().listing(item.objectId()));
        }
        OpenCommit submodule = submodule(parent, path, item.objectId());
        return new Folder(submodule, path, submodule.root());
    }

    private Folder remember(String path, Folder folder) {
        String unsafe = folder.listing().unsafeName();
        if (unsafe != null) {
            throw new IsletException(
                            CoreCode.UNSAFE_PATH,
                            "The folder \"" + path + "\" has an entry \"" + unsafe
                                    + "\" that can't be checked out safely.")
                    .withHint("Remove it from the repository.")
                    .inFile(RepoPaths.child(path, unsafe));
        }
        folders.put(path, folder);
        return folder;
    }

    private synchronized OpenCommit submodule(Folder parent, String path, ObjectId id) {
        OpenCommit opened = submodules.get(path);
        if (opened != null) {
            return opened;
        }
        IsletException failure = null;
        List<RepoUrl> sources;
        try {
            sources = SubmoduleSources.sources(parent.commit(), RepoPaths.below(parent.mount(), path), settings);
        } catch (IsletException e) {
            throw SubmoduleSources.unavailable(path, e);
        }
        for (RepoUrl source : sources) {
            try {
                settings.requireLink(parent.commit().url(), source);
                OpenCommit submodule = opener.apply(source, id);
                submodules.put(path, submodule);
                return submodule;
            } catch (IsletException e) {
                failure = e;
            }
        }
        throw SubmoduleSources.unavailable(path, failure);
    }

    @Override
    public synchronized void close() {
        commit.close();
        submodules.values().forEach(OpenCommit::close);
    }
}
