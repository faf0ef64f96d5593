package dev.islet.job;

import dev.islet.access.Caller;
import dev.islet.access.Permission;
import dev.islet.document.ContentCache;
import dev.islet.git.Mirrors;
import dev.islet.job.run.MemoryBudget;
import dev.islet.problem.Limits;
import org.springframework.stereotype.Service;
import tools.jackson.databind.node.ObjectNode;

/** Says which targets of a repository differ between two refs. */
@Service
public final class AffectedService {
    /** Jobs have half of the heap, so comparisons of large lockfiles take turns in a quarter. */
    private final MemoryBudget memory = new MemoryBudget(Runtime.getRuntime().maxMemory() / 2);

    private final Mirrors mirrors;
    private final Limits limits;
    private final ContentCache cache;

    AffectedService(Mirrors mirrors, Limits limits, ContentCache cache) {
        this.mirrors = mirrors;
        this.limits = limits;
        this.cache = cache;
    }

    /** It waits for the git host, so a request calls it through {@link dev.islet.job.run.HostQueues}. */
    public ObjectNode compare(Caller caller, AffectedRequest request) {
        caller.require(Permission.READ, request.repoUrl());
        try (MemoryBudget.Share share = memory.share()) {
            return request.answer(mirrors, limits, cache, bytes -> share.take(bytes, () -> {}, () -> {}));
        }
    }
}
