package dev.islet.build;

import dev.islet.build.cache.BuildCache;
import dev.islet.build.cache.ClusterCache;
import dev.islet.build.sandbox.Bubblewrap;
import dev.islet.registry.NpmRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** What all of a node's builds share. */
public record BuildWorkshop(
        BuildSettings settings,
        BuildCache caches,
        BuildCache tools,
        Bubblewrap sandbox,
        NpmRegistry registry,
        BuildSlots slots,
        Optional<ClusterCache> cluster) {
    public static BuildWorkshop of(BuildSettings settings, NpmRegistry registry, String bubblewrap) {
        return of(settings, registry, bubblewrap, Runtime.getRuntime().availableProcessors());
    }

    /**
     * @param bubblewrap the sandbox's command
     * @param workers how many builds may run at once
     */
    public static BuildWorkshop of(BuildSettings settings, NpmRegistry registry, String bubblewrap, int workers) {
        return new BuildWorkshop(
                settings,
                new BuildCache(settings.dir()),
                new BuildCache(settings.toolsDir()),
                new Bubblewrap(bubblewrap, settings, () -> registry.config().files()),
                registry,
                new BuildSlots(workers),
                Optional.empty());
    }

    public BuildWorkshop sharingThrough(ClusterCache shared) {
        return new BuildWorkshop(settings, caches, tools, sandbox, registry, slots, Optional.of(shared));
    }

    /** Removes caches and tools unused for so long, then the oldest until the rest fits. Safe beside running jobs. */
    public void evict(Duration unusedFor, long maxBytes) {
        try {
            Instant unusedSince = Instant.now().minus(unusedFor);
            BuildCache.evict(List.of(caches, tools), unusedSince, maxBytes);
            if (cluster.isPresent()) {
                cluster.get().evict(unusedSince, maxBytes);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
