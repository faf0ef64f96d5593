package dev.islet.action.sandbox;

import dev.islet.action.ActionRunner;
import dev.islet.action.BuildJob;
import dev.islet.action.Command;
import dev.islet.action.cache.ActionCache;
import dev.islet.action.cache.CacheFolder;
import dev.islet.action.cache.ClusterCache;
import dev.islet.build.BuildSettings;
import dev.islet.document.Json;
import dev.islet.problem.Limits;
import dev.islet.registry.NpmRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import tools.jackson.databind.node.ObjectNode;

/** What all of a node's builds share. */
public record BuildHost(
        BuildSettings settings,
        CacheFolder caches,
        CacheFolder tools,
        Bubblewrap sandbox,
        NpmRegistry registry,

        Optional<ClusterCache> cluster)
        implements ActionRunner.Factory {
    /** @param bubblewrap the sandbox's command */
    public static BuildHost of(BuildSettings settings, NpmRegistry registry, String bubblewrap) {
        return new BuildHost(
                settings,
                new CacheFolder(settings.dir()),
                new CacheFolder(settings.toolsDir()),
                new Bubblewrap(bubblewrap, settings, () -> registry.config().files()),
                registry,
                Optional.empty());
    }

    public BuildHost sharingThrough(ClusterCache shared) {
        return new BuildHost(settings, caches, tools, sandbox, registry, Optional.of(shared));
    }

    @Override
    public ActionRunner open(BuildJob job, boolean refresh, Limits limits) {
        ActionCache cache = new ActionCache(caches, cluster, job.repository(), refresh, job.progress());
        return new ActionRunner(job, cache, new SandboxExecutor(this, job), limits);
    }

    /** All of this machine and its settings that reaches a command, for cache keys. */
    public static ObjectNode describe(BuildSettings settings, Command.Access access) {
        ObjectNode facts = Json.object()
                .put("machine", BuildTool.nodePackage())
                .put("sandbox", settings.sandbox().name())
                .put("network", access == Command.Access.BUILD && settings.network())
                .put("readable", settings.readablePaths().toString())
                .put("path", settings.environment().get("PATH"));
        return facts.set(
                "variables",
                Json.object(new TreeMap<>(access == Command.Access.NONE ? Map.of() : settings.environment())));
    }

    /** Removes caches and tools unused for so long, then the oldest until the rest fits. Safe beside running jobs. */
    public void evict(Duration unusedFor, long maxBytes) {
        try {
            Instant unusedSince = Instant.now().minus(unusedFor);
            CacheFolder.evict(List.of(caches, tools), unusedSince, maxBytes);
            if (cluster.isPresent()) {
                cluster.get().evict(unusedSince, maxBytes);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
