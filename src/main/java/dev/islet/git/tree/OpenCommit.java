package dev.islet.git.tree;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import dev.islet.git.GitErrors;
import dev.islet.git.RepoUrl;
import dev.islet.git.lfs.LfsClient;
import dev.islet.git.lfs.LfsPointer;
import dev.islet.git.lfs.LfsStore;
import dev.islet.git.mirror.CommitFetcher;
import dev.islet.git.mirror.Mirror;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.source.Entry;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.input.ProxyInputStream;
import org.eclipse.jgit.errors.ConfigInvalidException;
import org.eclipse.jgit.errors.LargeObjectException;
import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectLoader;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;

/** The objects of one commit. If its mirror turns out to be damaged, the commit is fetched anew and the read repeated. */
public final class OpenCommit implements AutoCloseable {
    private static final int LONGEST_CONFIG = 1 << 20;

    private final RepoUrl url;
    private final ObjectId commit;
    private final CommitFetcher fetcher;
    private final LfsStore lfs;
    private final Cache<Map.Entry<String, ObjectId>, ParsedTree> listings;
    private final BooleanSupplier cancelled;
    private final Source first;
    private volatile Source current;
    private volatile boolean closed;
    private @Nullable LfsClient lfsClient;

    /** Readers are reused because each caches the bases of deltas, and are pooled because each serves one thread. */
    private record Source(Mirror mirror, Queue<ObjectReader> readers) {
        Source(Mirror mirror) {
            this(mirror, new ConcurrentLinkedQueue<>());
        }
    }

    public OpenCommit(
            RepoUrl url,
            CommitFetcher.Held held,
            CommitFetcher fetcher,
            LfsStore lfs,
            Cache<Map.Entry<String, ObjectId>, ParsedTree> listings,
            BooleanSupplier cancelled) {
        this.url = url;
        this.commit = held.commit();
        this.fetcher = fetcher;
        this.lfs = lfs;
        this.listings = listings;
        this.cancelled = cancelled;
        this.first = new Source(held.mirror());
        this.current = first;
    }

    RepoUrl url() {
        return url;
    }

    public ObjectId id() {
        return commit;
    }

    ParsedTree root() {
        return cached(commit, reader -> {
            try (RevWalk walk = new RevWalk(reader)) {
                return ParsedTree.read(reader, walk.parseCommit(commit).getTree());
            }
        });
    }

    ParsedTree listing(ObjectId tree) {
        return cached(tree, reader -> ParsedTree.read(reader, tree));
    }

    private ParsedTree cached(ObjectId id, IOFunction<ObjectReader, ParsedTree> reading) {
        ParsedTree listing = listings.getIfPresent(Map.entry(url.key(), id));
        if (listing == null) {
            listing = read(reading);
            listings.put(Map.entry(url.key(), id), listing);
        }
        return listing;
    }

    long size(ParsedTree.Item file) {
        if (file.size < 0) {
            long stored = read(reader -> reader.getObjectSize(file.objectId(), Constants.OBJ_BLOB));
            file.size = file.kind != Entry.Kind.SYMLINK && LfsPointer.couldBe(stored)
                    ? LfsPointer.parse(load(file).getCachedBytes())
                            .map(LfsPointer::size)
                            .orElse(stored)
                    : stored;
        }
        return file.size;
    }

    InputStream open(ParsedTree.Item file) throws IOException {
        ObjectLoader blob = load(file);
        if (blob.isLarge()) {
            return streamed(blob, current.mirror());
        }
        byte[] bytes = blob.getCachedBytes();
        Optional<LfsPointer> pointer = file.kind == Entry.Kind.SYMLINK ? Optional.empty() : LfsPointer.parse(bytes);
        return pointer.isEmpty() ? new ByteArrayInputStream(bytes) : lfs.open(lfsClient(), pointer.get(), cancelled);
    }

    private synchronized LfsClient lfsClient() {
        if (lfsClient == null) {
            lfsClient = lfs.clientFor(
                    url,
                    config(".lfsconfig").getString("lfs", null, "url"),
                    () -> read(reader -> LfsPointer.allIn(reader, commit)));
        }
        return lfsClient;
    }

    /** A file in git's configuration format at the top of the commit; empty if there is none. */
    Config config(String name) {
        Config config = new Config();
        ParsedTree.Item file = root().items().get(name);
        if (file != null && (file.kind == Entry.Kind.FILE || file.kind == Entry.Kind.EXECUTABLE)) {
            try {
                String text = new String(load(file).getCachedBytes(LONGEST_CONFIG), UTF_8);
                config.fromText(text.replace("\uFEFF", "").replace("\r\n", "\n"));
            } catch (ConfigInvalidException | LargeObjectException | IOException e) {
                throw new IsletException(CoreCode.INVALID_CONFIG, name + " in " + url + " can't be read.")
                        .withHint("Check it with \"git config --list --file " + name + "\".");
            }
        }
        return config;
    }

    private ObjectLoader load(ParsedTree.Item file) {
        return read(reader -> reader.open(file.objectId(), Constants.OBJ_BLOB));
    }

    private <T> T read(IOFunction<ObjectReader, T> reading) {
        while (true) {
            if (closed) {
                throw new IllegalStateException("The snapshot of " + url + " is closed");
            }
            Source source = current;
            ObjectReader pooled = source.readers().poll();
            ObjectReader reader = pooled == null ? source.mirror().objects().newReader() : pooled;
            try {
                return reading.apply(reader);
            } catch (LargeObjectException e) {
                throw GitErrors.tooLargeForMemory(e);
            } catch (IOException | IndexOutOfBoundsException damage) {
                fetchAnew(source, damage);
            } finally {
                source.readers().add(reader);
            }
        }
    }

    private synchronized void fetchAnew(Source damaged, Exception damage) {
        if (!damaged.equals(first)) {
            throw new IsletException(
                            CoreCode.INCOMPLETE_REPOSITORY,
                            "Commit " + commit.name() + " of " + url + " is broken even when fetched anew: "
                                    + damage.getMessage(),
                            damage)
                    .withHint("Check the repository with \"git fsck\".");
        }
        if (current.equals(first)) {
            fetcher.repair(first.mirror(), damage);
            current = new Source(fetcher.obtain(url, commit, commit, cancelled).mirror());
        }
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            Stream.of(first, current).distinct().forEach(source -> {
                source.readers().forEach(ObjectReader::close);
                source.mirror().close();
            });
        }
    }

    /** A large file. Half of it may be gone by the time damage shows, so here the job has to start again. */
    private InputStream streamed(ObjectLoader blob, Mirror mirror) throws IOException {
        return new ProxyInputStream(blob.openStream()) {
            @Override
            protected void handleIOException(IOException damage) {
                fetcher.repair(mirror, damage);
                throw GitErrors.ofDisk(damage);
            }
        };
    }
}
