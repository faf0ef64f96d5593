package dev.islet.action.cache;

import dev.islet.action.cache.ClusterCache.Packed;
import dev.islet.build.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * One job's use of the cluster's cache. That alone says what stands under a key; the node keeps copies by their hash,
 * which can't go stale. After one failure the job moves no more files, so that it waits for a lost bucket only once.
 */
final class ClusterEntries {
    private final CacheHolds holds;
    private final Progress progress;
    private final CacheFolder local;
    private final ClusterCache cluster;
    private final String repository;
    private final Set<String> used = new HashSet<>();
    private Optional<Map<String, String>> versions = Optional.empty();
    private boolean failed;

    private interface Attempt<T> {
        Optional<T> run() throws IOException;
    }

    ClusterEntries(ClusterCache cluster, CacheFolder local, CacheHolds holds, String repository, Progress progress) {
        this.holds = holds;
        this.progress = progress;
        this.local = local;
        this.cluster = cluster;
        this.repository = repository;
    }

    /** This node's copy of what stands under the key. */
    Optional<Path> find(String key) {
        return attempt(() -> {
            Optional<Packed> entry = cluster.find(key);
            if (entry.isEmpty()) {
                return Optional.empty();
            }
            used.add(key);
            Path copy = holds.share(local, nameOfCopy(entry.get().sha256()));
            return Optional.of(copy).filter(Files::isDirectory).or(() -> download(entry.get(), copy));
        });
    }

    private Optional<Path> download(Packed entry, Path copy) {
        return transfer(() -> {
            Path file = holds.scratch(local).resolve("zip");
            Path draft = holds.scratch(local);
            if (!cluster.download(entry, file) || !EntryZip.unpack(file, entry.sha256(), draft)) {
                progress.log("An entry of the cluster's build cache is damaged or gone, and is ignored.");
                cluster.discard(entry);
                return Optional.empty();
            }
            Files.delete(file);
            local.publish(draft, nameOfCopy(entry.sha256()));
            return Optional.of(copy);
        });
    }

    /** Returns what stands under the key afterwards.  */
    Optional<Path> publish(Path draft, String key) {
        return find(key)
                .or(() -> transfer(() -> {
                    Path file = holds.scratch(local).resolve("zip");
                    String sha256 = EntryZip.pack(draft, file);
                    cluster.upload(key, file, sha256);
                    Files.deleteIfExists(file);
                    if (!stands(key, sha256)) {
                        return find(key);
                    }
                    Path copy = holds.share(local, nameOfCopy(sha256));
                    local.publish(draft, nameOfCopy(sha256));

                    return Optional.of(copy);
                }));
    }

    private boolean stands(String key, String sha256) throws IOException {
        return cluster.find(key).filter(entry -> entry.sha256().equals(sha256)).isPresent();
    }

    private static String nameOfCopy(String sha256) {
        return "shared-" + sha256;
    }

    /** A job that can't learn what a refresh has replaced trusts no entry. */
    String versionOf(String name) {
        if (versions.isEmpty() && !failed) {
            versions = attempt(() -> Optional.of(cluster.versions(repository)));
        }
        String version = versions.map(all -> all.getOrDefault(name, "")).orElseGet(CacheFolder::newVersion);
        if (!version.isEmpty()) {
            used.add(name);
        }
        return version;
    }

    void makeCurrent(Map<String, String> refreshed) throws IOException {
        cluster.makeCurrent(repository, refreshed);
    }

    /** Puts off the eviction of all that the job found. */
    void markUsed() {
        if (!used.isEmpty()) {
            attempt(() -> {
                cluster.markUsed(used);
                return Optional.empty();
            });
        }
    }

    private <T> Optional<T> transfer(Attempt<T> work) {
        return failed ? Optional.empty() : attempt(work);
    }

    private <T> Optional<T> attempt(Attempt<T> work) {
        try {
            return work.run();
        } catch (IOException e) {
            if (!failed) {
                progress.log("Going on without the cluster's build cache: " + e.getMessage());
            }
            failed = true;
            return Optional.empty();
        }
    }
}
