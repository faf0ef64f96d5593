package dev.islet.action.cache;

import dev.islet.build.Progress;
import dev.islet.source.Sha256;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One job's view of the cached results. In a cluster, the node's own entries are only those that aren't or couldn't be shared.
 * A refresh works under new versions of its keys, since other jobs may be reading the old entries.
 */
public final class ActionCache {
    private final CacheFolder local;
    private final Optional<ClusterEntries> cluster;
    private final CacheHolds holds;
    private final String repository;
    private final boolean refresh;
    private final Progress progress;
    private final Map<String, String> versions = new HashMap<>();
    private final Map<String, Path> found = new HashMap<>();

    public ActionCache(
            CacheFolder local, Optional<ClusterCache> cluster, String repository, boolean refresh, Progress progress) {
        this.local = local;
        this.holds = new CacheHolds(progress);
        this.cluster = cluster.map(shared -> new ClusterEntries(shared, local, holds, Sha256.of(repository), progress));
        this.repository = repository;
        this.refresh = refresh;
        this.progress = progress;
    }

    public CacheKey keyOf(String name, boolean shared) {
        return new CacheKey(name + versions.computeIfAbsent(name, this::versionOf), shared);
    }

    private String versionOf(String name) {
        return refresh
                ? CacheFolder.newVersion()
                : cluster.isPresent() ? cluster.get().versionOf(name) : local.versionOf(name);
    }

    /** A finished entry's folder. */
    public Optional<Path> find(CacheKey key) throws IOException {
        Optional<Path> entry = Optional.ofNullable(found.get(key.name()))
                .filter(Files::isDirectory)
                .or(() -> clusterOf(key).flatMap(shared -> shared.find(key.name())));
        if (entry.isEmpty()) {
            entry = Optional.of(holds.share(local, key.name())).filter(Files::isDirectory);
        }
        entry.ifPresent(folder -> found.put(key.name(), folder));
        return entry;
    }

    public Path scratch() throws IOException {
        return holds.scratch(local);
    }

    /** Moves a finished scratch folder into place. If another job was faster, that job's stands. */
    public void publish(Path draft, CacheKey key) throws IOException {
        Optional<Path> copy = clusterOf(key).flatMap(shared -> shared.publish(draft, key.name()));
        found.put(key.name(), copy.isPresent() ? copy.get() : holds.share(local, key.name()));
        if (copy.isEmpty()) {
            local.publish(draft, key.name());
        }
    }

    private Optional<ClusterEntries> clusterOf(CacheKey key) {
        return cluster.filter(any -> key.shared());
    }

    public List<String> hint(String name) throws IOException {
        return local.text(nameOfHint(name)).stream()
                .flatMap(text -> Stream.of(text.split("\0")))
                .filter(value -> !value.isEmpty())
                .toList();
    }

    public void keepHint(String name, Collection<String> values) throws IOException {
        local.replaceText(nameOfHint(name), String.join("\0", values));
    }

    private String nameOfHint(String name) {
        return "hint-" + Sha256.of(repository + "\0" + name);
    }

    /** @param worked whether the job got as far as making entries; even after a failure, a refresh then retires the old ones */
    public void close(boolean worked) {
        try (holds) {
            cluster.ifPresent(ClusterEntries::markUsed);
            if (refresh && worked && cluster.isPresent()) {
                cluster.get().makeCurrent(versions);
            } else if (refresh && worked) {
                for (Map.Entry<String, String> version : versions.entrySet()) {
                    local.makeCurrent(version.getKey(), version.getValue());
                }
            }
        } catch (IOException e) {
            progress.log("Later jobs may still find an older cache entry: " + e.getMessage());
        }
    }
}
