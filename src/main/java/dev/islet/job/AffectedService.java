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
public record AffectedService(Mirrors mirrors, Limits limits, ContentCache cache) {
    /** Jobs have half of the heap, so comparisons of large lockfiles take turns in a quarter. */
    private static final MemoryBudget MEMORY =
            new MemoryBudget(Runtime.getRuntime().maxMemory() / 2);

    /** It waits for the git host, so a request calls it through {@link dev.islet.job.run.HostQueues}. */
    public ObjectNode compare(Caller caller, AffectedRequest request) {
        caller.require(Permission.READ, request.repoUrl());
        try (MemoryBudget.Share share = MEMORY.share()) {
            return request.answer(mirrors, limits, cache, bytes -> share.take(bytes, () -> {}, () -> {}));
        }
    }
}
