package dev.islet.git;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import com.github.benmanes.caffeine.cache.RemovalCause;
import dev.islet.net.OutboundHttp;
import dev.islet.problem.IsletException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.Lock;
import java.util.function.BooleanSupplier;
import java.util.function.LongPredicate;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Fills mirrors from their repositories: one fetch for a mirror at a time, shared by all who need it. */
final class Fetcher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Fetcher.class);
    /** The server compares whole trees for each, so only the likeliest neighbours are named. */
    private static final int HAVES = 3;

    private static final Duration SILENCE = Duration.ofMinutes(2);

    private final GitSettings settings;
    private final Shelf shelf;
    private final OutboundHttp http;
    private final LoadingCache<RepoUrl, Remote> remotes;
    private final Map<GitCounter, LongAdder> counters = new ConcurrentHashMap<>();
    private final ExecutorService threads = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "islet-git");
        thread.setDaemon(true);
        return thread;
    });

    // Keys hold typed credentials, so nobody rides on another's.
    private final Flights<Map.Entry<RepoUrl, List<String>>, RefCheck> refChecks = new Flights<>(threads);
    private final Flights<Map.Entry<RepoUrl, ObjectId>, ObjectId> fetches = new Flights<>(threads);
    private final Flights<Map.Entry<RepoUrl, Path>, Path> downloads = new Flights<>(threads);
    private final Cache<Map.Entry<RepoUrl, List<String>>, RefCheck> lastChecks = Caffeine.newBuilder()
            .expireAfterWrite(Duration.ofSeconds(10))
            .maximumWeight(50_000)
            .weigher((Map.Entry<RepoUrl, List<String>> key, RefCheck check) ->
                    check.refs().size() + 1)
            .executor(Runnable::run)
            .build();

    /** A commit, and a mirror that has it and is held until closed. */
    record Held(ObjectId commit, Mirror mirror) {}

    Fetcher(GitSettings settings, Shelf shelf) {
        this.settings = settings;
        this.shelf = shelf;
        this.http = new OutboundHttp(settings.policy().withAnyPath(), SILENCE);
        this.remotes = Caffeine.newBuilder()
                .maximumSize(2000)
                .expireAfterAccess(settings.fetchTime().plusMinutes(20))
                .removalListener((@Nullable RepoUrl url, @Nullable Remote remote, RemovalCause cause) -> {
                    if (remote != null) {
                        remote.close();
                    }
                })
                .build(this::connect);
    }

    private Remote connect(RepoUrl url) {
        if (url.isLocal()) {
            return new LocalRemote(url);
        }
        RepoUrl.Ssh ssh = url.ssh();
        return new UploadPack(
                url,
                settings,
                ssh == null ? new HttpConnection(url, settings, http) : new SshConnection(url, ssh, settings));
    }

    /** The refs as they are at some moment after this call began. */
    List<RemoteRef> list(RepoUrl url, List<String> prefixes, BooleanSupplier cancelled) {
        return check(url, prefixes, System.nanoTime(), cancelled).refs();
    }

    /** Any check will do that began after this {@link System#nanoTime}, even one that is over. */
    RefCheck check(RepoUrl url, List<String> prefixes, long askedAt, BooleanSupplier cancelled) {
        Map.Entry<RepoUrl, List<String>> key = Map.entry(url, prefixes);
        LongPredicate recentEnough = began -> began - askedAt > 0;
        RefCheck last = lastChecks.getIfPresent(key);
        if (last != null && recentEnough.test(last.beganNanos())) {
            return last;
        }
        return refChecks.await(
                key,
                recentEnough,
                new Transfer(url, settings),
                transfer -> {
                    count(GitCounter.REF_CHECKS, 1);
                    RefCheck check = new RefCheck(
                            System.nanoTime(), Instant.now(), remotes.get(url).list(prefixes, transfer));
                    lastChecks.put(key, check);
                    return check;
                },
                cancelled);
    }

    /**
     * @param want a commit, or a tag to be followed to one
     * @param peeled the commit if that is known, otherwise {@code want}
     */
    Held obtain(RepoUrl url, ObjectId want, ObjectId peeled, BooleanSupplier cancelled) {
        ObjectId commit = peeled;
        // More than one round is needed only if the mirror is evicted or replaced at this very moment.
        for (int round = 0; round < 5; round++) {
            Optional<Mirror> mirror = shelf.holding(url.key(), commit);
            if (mirror.isPresent()) {
                count(GitCounter.MIRROR_HITS, round == 0 ? 1 : 0);
                return new Held(commit, mirror.get());
            }
            commit = shareFetch(url, want, peeled, cancelled);
        }
        throw Failures.ofDisk(new IOException("it is evicted as fast as it is fetched"));
    }

    void fetchAhead(RepoUrl url, ObjectId commit, BooleanSupplier abandoned) {
        threads.execute(() -> {
            try {
                shareFetch(url, commit, commit, abandoned);
            } catch (IsletException e) {
                LOG.debug("Fetching {} ahead failed", url, e);
            }
        });
    }

    private ObjectId shareFetch(RepoUrl url, ObjectId want, ObjectId peeled, BooleanSupplier cancelled) {
        return fetches.await(
                Map.entry(url, want),
                new Transfer(url, settings),
                transfer -> fetch(url, want, peeled, transfer),
                cancelled);
    }

    private ObjectId fetch(RepoUrl url, ObjectId want, ObjectId peeled, Transfer transfer) {
        Lock lock = shelf.writeLock(url.key());
        transfer.awaitTurn(lock::lock);
        try {
            while (true) {
                transfer.check();
                try (Mirror mirror = shelf.hold(url.key())) {
                    Optional<ObjectId> commit =
                            mirror.use(peeled) ? Optional.of(peeled) : fetchInto(mirror, url, want, transfer);
                    if (commit.isPresent()) {
                        return commit.get();
                    }
                }
            }
        } finally {
            count(GitCounter.FETCHED_BYTES, transfer.bytes());
            lock.unlock();
        }
    }

    /** Empty if the mirror turned out to be damaged, and is gone. */
    private Optional<ObjectId> fetchInto(Mirror mirror, RepoUrl url, ObjectId want, Transfer transfer) {
        List<ObjectId> haves = mirror.recentCommits(HAVES);
        try (RevWalk walk = new RevWalk(mirror.objects().newReader())) {
            count(GitCounter.FETCHES, 1);
            remotes.get(url).fetch(want, haves, mirror, transfer);
            if (!(walk.peel(walk.parseAny(want)) instanceof RevCommit commit)) {
                throw new IsletException(GitCode.INVALID_REF, want.name() + " in " + url + " is not a commit.")
                        .withHint("Give a branch, or a tag or id that leads to a commit.");
            }
            remember(commit, mirror);
            if (mirror.objects().getPacks().size() > Shelf.MOST_PACKS) {
                threads.execute(() -> repack(url.key()));
            }
            return Optional.of(commit.copy());
        } catch (IOException e) {
            if (haves.isEmpty()) {
                throw Failures.unavailable(url, "it sent a broken pack (" + e.getMessage() + ")", e);
            }
            repair(mirror, e);
            return Optional.empty();
        } finally {
            if (mirror.recentCommits(1).isEmpty()) {
                shelf.discard(mirror);
            }
        }
    }

    private static void remember(ObjectId commit, Mirror mirror) {
        try {
            mirror.addCommit(commit);
        } catch (IOException e) {
            throw Failures.ofDisk(e);
        }
    }

    private void repack(String key) {
        Lock lock = shelf.writeLock(key);
        lock.lock();
        try (Mirror mirror = shelf.hold(key)) {
            try {
                if (mirror.objects().getPacks().size() > Shelf.MOST_PACKS) {
                    shelf.repack(key, mirror);
                    count(GitCounter.REPACKS, 1);
                }
            } catch (IOException | RuntimeException e) {
                repair(mirror, e);
            }
        } finally {
            lock.unlock();
        }
    }

    /** Throws a mirror away, so that its commits are fetched anew. */
    void repair(Mirror mirror, Exception damage) {
        LOG.warn("The mirror {} is damaged and will be fetched anew: {}", mirror.folder(), damage.toString());
        shelf.discard(mirror);
        count(GitCounter.REPAIRS, 1);
    }

    /** The content that an LFS pointer stands for. It is kept beside the mirrors, and evicted like one. */
    InputStream openLfs(RepoUrl url, @Nullable String lfsUrl, LfsPointer pointer, BooleanSupplier cancelled)
            throws IOException {
        Mirror store = shelf.hold(url.key() + " lfs");
        try (store) {
            Path file = store.folder().resolve(pointer.oid());
            if (!Files.exists(file) || Files.size(file) != pointer.size()) {
                downloads.await(
                        Map.entry(url, file),
                        new Transfer(url, settings),
                        transfer -> new LfsDownload(url, settings, http, transfer).save(pointer, lfsUrl, store, file),
                        cancelled);
            }
            return Files.newInputStream(file);
        }
    }

    void count(GitCounter counter, long amount) {
        counters.computeIfAbsent(counter, unused -> new LongAdder()).add(amount);
    }

    long total(GitCounter counter) {
        return Optional.ofNullable(counters.get(counter)).map(LongAdder::sum).orElse(0L);
    }

    @Override
    public void close() {
        remotes.asMap().values().forEach(Remote::close);
        http.close();
        threads.shutdown();
    }
}
