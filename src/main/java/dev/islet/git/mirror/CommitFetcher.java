package dev.islet.git.mirror;

import dev.islet.git.GitCode;
import dev.islet.git.GitCounter;
import dev.islet.git.GitErrors;
import dev.islet.git.GitSettings;
import dev.islet.git.RepoUrl;
import dev.islet.git.transport.GitTransfer;
import dev.islet.git.transport.RemotePool;
import dev.islet.git.transport.SharedTransfers;
import dev.islet.problem.IsletException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.Lock;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Fills mirrors from their repositories: one fetch for a mirror at a time, shared by all who need it. */
public final class CommitFetcher {
    private static final Logger LOG = LoggerFactory.getLogger(CommitFetcher.class);
    /** The server compares whole trees for each, so only the likeliest neighbours are named. */
    private static final int HAVES = 3;

    private final GitSettings settings;
    private final MirrorStore store;
    private final RemotePool remotes;
    // Keys hold typed credentials, so nobody rides on another's.
    private final SharedTransfers<Map.Entry<RepoUrl, ObjectId>, ObjectId> fetches;

    /** A commit, and a mirror that has it and is held until closed. */
    public record Held(ObjectId commit, Mirror mirror) {}

    public CommitFetcher(GitSettings settings, MirrorStore store, RemotePool remotes) {
        this.settings = settings;
        this.store = store;
        this.remotes = remotes;
        this.fetches = new SharedTransfers<>(remotes.threads());
    }

    /**
     * @param want a commit, or a tag to be followed to one
     * @param peeled the commit if that is known, otherwise {@code want}
     */
    public Held obtain(RepoUrl url, ObjectId want, ObjectId peeled, BooleanSupplier cancelled) {
        ObjectId commit = peeled;
        // More than one round is needed only if the mirror is evicted or replaced at this very moment.
        for (int round = 0; round < 5; round++) {
            Optional<Mirror> mirror = store.holding(url.key(), commit);
            if (mirror.isPresent()) {
                remotes.count(GitCounter.MIRROR_HITS, round == 0 ? 1 : 0);
                return new Held(commit, mirror.get());
            }
            commit = fetches.await(
                    Map.entry(url, want),
                    new GitTransfer(url, settings),
                    transfer -> fetch(url, want, peeled, transfer),
                    cancelled);
        }
        throw GitErrors.ofDisk(new IOException("it is evicted as fast as it is fetched"));
    }

    private ObjectId fetch(RepoUrl url, ObjectId want, ObjectId peeled, GitTransfer transfer) {
        Lock lock = store.writeLock(url.key());
        transfer.awaitTurn(lock::lock);
        try {
            while (true) {
                transfer.check();
                try (Mirror mirror = store.hold(url.key())) {
                    Optional<ObjectId> commit =
                            mirror.use(peeled) ? Optional.of(peeled) : fetchInto(mirror, url, want, transfer);
                    if (commit.isPresent()) {
                        return commit.get();
                    }
                }
            }
        } finally {
            remotes.count(GitCounter.FETCHED_BYTES, transfer.bytes());
            lock.unlock();
        }
    }

    /** Empty if the mirror turned out to be damaged, and is gone. */
    private Optional<ObjectId> fetchInto(Mirror mirror, RepoUrl url, ObjectId want, GitTransfer transfer) {
        List<ObjectId> haves = mirror.recentCommits(HAVES);
        try (RevWalk walk = new RevWalk(mirror.objects().newReader())) {
            for (ObjectId have : haves) {
                // JGit would pass over a commit that it can't read, and leave the damage in place.
                walk.parseCommit(have);
            }
            remotes.count(GitCounter.FETCHES, 1);
            remotes.get(url).fetch(want, haves, mirror.objects(), transfer);
            if (!(walk.peel(walk.parseAny(want)) instanceof RevCommit commit)) {
                throw new IsletException(GitCode.INVALID_REF, want.name() + " in " + url + " is not a commit.")
                        .withHint("Give a branch, or a tag or id that leads to a commit.");
            }
            remember(commit, mirror);
            if (mirror.objects().getPacks().size() > MirrorStore.MOST_PACKS) {
                remotes.threads().execute(() -> repack(url.key()));
            }
            return Optional.of(commit.copy());
        } catch (IOException e) {
            if (haves.isEmpty()) {
                throw isFromDisk(e)
                        ? GitErrors.ofDisk(e)
                        : GitErrors.unavailable(url, "it sent a broken pack (" + e.getMessage() + ")", e);
            }
            repair(mirror, e);
            return Optional.empty();
        } finally {
            if (mirror.recentCommits(1).isEmpty()) {
                store.discard(mirror);
            }
        }
    }

    /** A full disk and a malformed pack are both a plain {@link IOException}, but only the first comes from the system. */
    private static boolean isFromDisk(IOException failure) {
        Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
        return cause instanceof FileSystemException
                || Stream.of(cause.getStackTrace()).limit(1).anyMatch(StackTraceElement::isNativeMethod);
    }

    private static void remember(ObjectId commit, Mirror mirror) {
        try {
            mirror.addCommit(commit);
        } catch (IOException e) {
            throw GitErrors.ofDisk(e);
        }
    }

    private void repack(String key) {
        Lock lock = store.writeLock(key);
        lock.lock();
        try (Mirror mirror = store.hold(key)) {
            try {
                if (mirror.objects().getPacks().size() > MirrorStore.MOST_PACKS) {
                    store.repack(key, mirror);
                    remotes.count(GitCounter.REPACKS, 1);
                }
            } catch (IOException | RuntimeException e) {
                repair(mirror, e);
            }
        } finally {
            lock.unlock();
        }
    }

    /** Throws a mirror away, so that its commits are fetched anew. */
    public void repair(Mirror mirror, Exception damage) {
        LOG.warn("The mirror {} is damaged and will be fetched anew: {}", mirror.folder(), damage.toString());
        store.discard(mirror);
        remotes.count(GitCounter.REPAIRS, 1);
    }
}
