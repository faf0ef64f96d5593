package dev.islet.git;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.islet.git.lfs.LfsStore;
import dev.islet.git.mirror.CommitFetcher;
import dev.islet.git.mirror.MirrorStore;
import dev.islet.git.transport.LocalRemote;
import dev.islet.git.transport.RefCheck;
import dev.islet.git.transport.RemotePool;
import dev.islet.git.transport.RemoteRef;
import dev.islet.git.tree.CommitTree;
import dev.islet.git.tree.OpenCommit;
import dev.islet.git.tree.ParsedTree;
import dev.islet.git.tree.PartialCloneTree;
import dev.islet.problem.IsletException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/** Opens commits of repositories, fetching what its mirrors lack. Safe for many threads; one instance for a folder. */
public final class Mirrors implements AutoCloseable {
    /** About 200 bytes each. */
    private static final long CACHED_ENTRIES = 200_000;

    private final GitSettings settings;
    private final MirrorStore store;
    private final RemotePool remotes;
    private final CommitFetcher fetcher;
    private final LfsStore lfs;
    private final Cache<Map.Entry<String, ObjectId>, ParsedTree> listings = Caffeine.newBuilder()
            .maximumWeight(CACHED_ENTRIES)
            .weigher((Map.Entry<String, ObjectId> key, ParsedTree listing) ->
                    listing.items().size() + 2)
            .executor(Runnable::run)
            .build();

    public Mirrors(GitSettings settings) {
        JGitSetup.apply();
        this.settings = settings;
        this.store = new MirrorStore(settings.folder());
        this.remotes = new RemotePool(settings);
        this.fetcher = new CommitFetcher(settings, store, remotes);
        this.lfs = new LfsStore(settings, store, remotes);
    }

    public static boolean isCommitId(@Nullable String ref) {
        return ref != null && new RefName(ref.strip()).isCommitId();
    }

    /** Refuses what {@link #open} would refuse without asking anybody. */
    public void check(RepoUrl url, @Nullable String ref) {
        settings.policy().require(url.place());
        RefName.parse(ref);
    }

    /**
     * A name is always looked up anew, so the commit is never older than this call.
     *
     * @param ref a branch, tag, full commit id or full ref name; null for the repository's {@code HEAD}
     * @param cancelled is polled while waiting for the repository, here and when the tree needs a submodule or LFS file
     */
    public Snapshot open(RepoUrl url, @Nullable String ref, BooleanSupplier cancelled) {
        return open(url, ref, System.nanoTime(), cancelled);
    }

    /**
     * The same for a request that has waited. Any look-up that began after it arrived answers it, so a queue of
     * requests for one branch costs one look-up.
     *
     * @param askedAt the {@link System#nanoTime} of its arrival
     */
    public Snapshot open(RepoUrl url, @Nullable String ref, long askedAt, BooleanSupplier cancelled) {
        settings.policy().require(url.place());
        RefName name = RefName.parse(ref);
        if (name.isCommitId()) {
            ObjectId id = ObjectId.fromString(name.text());
            OpenCommit commit = open(url, id, id, cancelled);
            return snapshot(commit, commit.id().name(), Instant.now(), cancelled);
        }
        RefCheck check = remotes.check(url, name.candidates(), askedAt, cancelled);
        RemoteRef found = name.pick(check.refs())
                .orElseThrow(() -> name.unknownIn(url, RefList.of(remotes.list(url, RefList.PREFIXES, cancelled))));
        try {
            return snapshot(
                    open(url, found.id(), found.peeled(), cancelled), found.target(), check.beganAt(), cancelled);
        } catch (IsletException e) {
            throw e.is(GitCode.UNKNOWN_REF)
                    ? GitErrors.unavailable(url, found.name() + " moved while it was being fetched", e)
                    : e;
        }
    }

    /** A commit of a repository on this machine for which {@link #open} fails with {@code incomplete-repository}. */
    public PartialCloneTree openIncomplete(RepoUrl url, @Nullable String ref) {
        check(url, ref);
        return new LocalRemote(url).readInPlace(ref == null || ref.isBlank() ? "HEAD" : ref.strip());
    }

    /** Whether a ref points to this commit or annotated tag now; false if it is gone. Nothing is fetched. */
    public boolean pointsTo(RepoUrl url, String ref, String id, BooleanSupplier cancelled) {
        settings.policy().require(url.place());
        RefName name = RefName.parse(ref);
        return name.pick(remotes.list(url, name.candidates(), cancelled))
                .filter(found ->
                        id.equals(found.id().name()) || id.equals(found.peeled().name()))
                .isPresent();
    }

    /** Whether the repository has a ref of this full name now. */
    public boolean has(RepoUrl url, String fullRef, BooleanSupplier cancelled) {
        settings.policy().require(url.place());
        return remotes.list(url, List.of(fullRef), cancelled).stream()
                .anyMatch(ref -> ref.name().equals(fullRef));
    }

    public RefList refs(RepoUrl url) {
        settings.policy().require(url.place());
        return RefList.of(remotes.list(url, RefList.PREFIXES, () -> false));
    }

    /** Drops mirrors unused for that long, then the least recently used until the rest fit. Open snapshots are safe. */
    public void evict(Duration unusedFor, long mostBytes) {
        remotes.count(GitCounter.EVICTIONS, store.evict(Instant.now().minus(unusedFor), mostBytes));
    }

    public long total(GitCounter counter) {
        return remotes.total(counter);
    }

    public int count() {
        return store.count();
    }

    @Override
    public void close() {
        remotes.close();
        store.close();
    }

    private OpenCommit open(RepoUrl url, ObjectId want, ObjectId peeled, BooleanSupplier cancelled) {
        return new OpenCommit(url, fetcher.obtain(url, want, peeled, cancelled), fetcher, lfs, listings, cancelled);
    }

    private Snapshot snapshot(OpenCommit commit, String ref, Instant resolvedAt, BooleanSupplier cancelled) {
        return new Snapshot(
                commit.id().name(),
                ref,
                resolvedAt,
                new CommitTree(settings, commit, (url, id) -> open(url, id, id, cancelled)));
    }
}
