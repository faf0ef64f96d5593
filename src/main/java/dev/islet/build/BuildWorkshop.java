package dev.islet.build;

import dev.islet.build.cache.BuildCache;
import dev.islet.build.sandbox.Bubblewrap;
import dev.islet.registry.NpmRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** What all of a node's builds share. */
public record BuildWorkshop(
        BuildSettings settings,
        BuildCache caches,
        BuildCache tools,
        Bubblewrap sandbox,
        NpmRegistry registry,
        BuildSlots slots) {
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
                new BuildSlots(workers));
    }

    /** Removes caches and tools unused for so long, then the oldest until the rest fits. Safe beside running jobs. */
    public void evict(Duration unusedFor, long maxBytes) {
        try {
            BuildCache.evict(List.of(caches, tools), Instant.now().minus(unusedFor), maxBytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
