package dev.islet.git.mirror;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.islet.git.GitErrors;
import dev.islet.git.transport.CommitPacker;
import dev.islet.source.Sha256;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jgit.internal.storage.file.Pack;
import org.eclipse.jgit.internal.storage.file.PackFile;
import org.eclipse.jgit.internal.storage.pack.PackExt;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectIdSet;
import org.eclipse.jgit.lib.ObjectReader;

/** The folder of mirrors: the current one under each key, and their repacking and eviction. */
public final class MirrorStore implements AutoCloseable {
    public static final int MOST_PACKS = 32;

    private static final int COMMITS_KEPT = 64;
    private static final int NAME_LENGTH = 32;
    private static final Pattern FOLDER_NAME =
            Pattern.compile("\\p{XDigit}{" + NAME_LENGTH + "}-[\\p{XDigit}-]+\\.git");

    private final Path folder;
    private final Map<String, Mirror> mirrors = new ConcurrentHashMap<>();
    private final LoadingCache<String, Lock> writeLocks =
            Caffeine.newBuilder().weakValues().build(key -> new ReentrantLock());

    public MirrorStore(Path folder) {
        this.folder = folder;
        try (Stream<Path> listing = Files.list(Files.createDirectories(folder))) {
            for (Path found : listing.toList()) {
                String name = found.getFileName().toString();
                if (!FOLDER_NAME.matcher(name).matches()) {
                    continue;
                }
                if (Mirror.isSealed(found) && !mirrors.containsKey(name.substring(0, NAME_LENGTH))) {
                    mirrors.put(name.substring(0, NAME_LENGTH), new Mirror(found));
                } else {
                    Mirror.delete(found);
                }
            }
        } catch (IOException e) {
            throw GitErrors.ofDisk(e);
        }
    }

    /** Whoever adds to a mirror holds this. */
    Lock writeLock(String key) {
        return writeLocks.get(key);
    }

    /** The mirror, held, if it has the commit. */
    Optional<Mirror> holding(String key, ObjectId commit) {
        return Optional.ofNullable(mirrors.get(name(key))).filter(mirror -> mirror.use(commit) && mirror.hold());
    }

    /** The mirror, held; an empty one if there is none or its folder is gone. */
    public synchronized Mirror hold(String key) {
        Mirror mirror = mirrors.get(name(key));
        if (mirror != null && Mirror.isSealed(mirror.folder()) && mirror.hold()) {
            return mirror;
        }
        try {
            Mirror fresh = start(key);
            fresh.seal();
            mirrors.put(name(key), fresh);
            if (mirror != null) {
                mirror.retire();
            }
            return fresh;
        } catch (IOException e) {
            throw GitErrors.ofDisk(e);
        }
    }

    void discard(Mirror mirror) {
        mirrors.values().remove(mirror);
        mirror.retire();
    }

    /**
     * Replaces the mirror by one with its recent commits in at most two packs. The largest pack is shared, not copied,
     * for as long as it outweighs the rest; after that, old commits' objects are dropped from it too.
     */
    void repack(String key, Mirror old) throws IOException {
        List<ObjectId> kept = new ArrayList<>(old.recentCommits(COMMITS_KEPT));
        Collections.reverse(kept);
        Collection<Pack> packs = old.objects().getPacks();
        Pack largest = Collections.max(packs, Comparator.comparingLong(MirrorStore::length));
        try (Mirror fresh = start(key);
                ObjectReader reader = old.objects().newReader()) {
            try {
                ObjectIdSet shared = id -> false;
                if (2 * length(largest)
                        > packs.stream().mapToLong(MirrorStore::length).sum()) {
                    PackFile file = largest.getPackFile();
                    fresh.addPack(file.toPath(), file.create(PackExt.INDEX).toPath());
                    shared = largest.getIndex();
                }
                CommitPacker.copy(reader, kept, List.of(), shared, fresh.objects(), written -> {});
                for (ObjectId commit : kept) {
                    fresh.addCommit(commit);
                }
                fresh.seal();
                // If the old one was found damaged meanwhile, its copy is no better.
                (mirrors.replace(name(key), old, fresh) ? old : fresh).retire();
            } catch (IOException | RuntimeException e) {
                fresh.retire();
                throw e;
            }
        }
    }

    /** Drops mirrors that nobody holds, the least recently used first. Returns how many. */
    public int evict(Instant unusedSince, long mostBytes) {
        record Candidate(Mirror mirror, Instant usedAt, long size) {}
        List<Candidate> candidates = mirrors.values().stream()
                .map(mirror -> new Candidate(mirror, mirror.usedAt(), mirror.sizeOnDisk()))
                .sorted(Comparator.comparing(Candidate::usedAt))
                .toList();
        long total = candidates.stream().mapToLong(Candidate::size).sum();
        int evicted = 0;
        for (Candidate candidate : candidates) {
            if (!candidate.mirror().isHeld()
                    && (total > mostBytes || candidate.usedAt().isBefore(unusedSince))) {
                discard(candidate.mirror());
                total -= candidate.size();
                evicted++;
            }
        }
        return evicted;
    }

    public int count() {
        return mirrors.size();
    }

    @Override
    public void close() {
        mirrors.values().forEach(mirror -> mirror.objects().close());
    }

    private Mirror start(String key) throws IOException {
        Mirror mirror = new Mirror(folder.resolve(name(key) + "-" + UUID.randomUUID() + ".git"));
        mirror.hold();
        return mirror;
    }

    private static long length(Pack pack) {
        return pack.getPackFile().length();
    }

    private static String name(String key) {
        return Sha256.of(key).substring(0, NAME_LENGTH);
    }
}
