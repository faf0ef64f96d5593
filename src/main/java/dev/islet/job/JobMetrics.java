package dev.islet.job;

import dev.islet.job.queue.JobTable;
import dev.islet.job.run.RunOutcome;
import dev.islet.store.BlobStore;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Collection;
import java.util.concurrent.TimeUnit;
import org.springframework.stereotype.Component;

/** The names of the meters, in one place. None carries a repository's or a package's name. */
@Component
public final class JobMetrics {
    private final MeterRegistry registry;

    JobMetrics(MeterRegistry registry, JobTable table, BlobStore blobs) {
        this.registry = registry;
        Gauge.builder("islet.jobs.queued", table::queued).register(registry);
        Gauge.builder("islet.storage", blobs::totalSize).baseUnit("bytes").register(registry);
    }

    public void watchRunning(Collection<?> running) {
        Gauge.builder("islet.jobs.running", running::size).register(registry);
    }

    public void ended(RunOutcome outcome) {
        JobStatus status = outcome instanceof RunOutcome.Succeeded
                ? JobStatus.SUCCEEDED
                : outcome instanceof RunOutcome.Failed ? JobStatus.FAILED : JobStatus.CANCELLED;
        String code = outcome instanceof RunOutcome.Failed failed
                ? failed.cause().problem().code()
                : "none";
        registry.counter("islet.jobs.ended", "status", status.id(), "code", code)
                .increment();
    }

    public void retried(String code) {
        registry.counter("islet.jobs.retries", "code", code).increment();
    }

    public void phase(String phase, long nanos) {
        registry.timer("islet.jobs.phase", "phase", phase).record(nanos, TimeUnit.NANOSECONDS);
    }

    public void cache(String cache, boolean hit) {
        registry.counter("islet.cache.requests", "cache", cache, "result", hit ? "hit" : "miss")
                .increment();
    }

    public void callback(String result) {
        registry.counter("islet.callbacks", "result", result).increment();
    }
}
