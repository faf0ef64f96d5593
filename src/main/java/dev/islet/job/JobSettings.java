package dev.islet.job;

import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/** The settings of the queue and its workers; docs/operations.md explains each. */
@ConfigurationProperties("islet")
public record JobSettings(
        @DefaultValue Running jobs,
        @DefaultValue Caps limits,
        @DefaultValue Calling callbacks,
        @DefaultValue Keeping retention) {

    public record Running(
            @DefaultValue("8") int workers,
            @DefaultValue("2") int buildWorkers,
            @DefaultValue("4") int perRepository,
            @DefaultValue("3") int retries,
            @DefaultValue("1s") Duration retryDelay,
            @DefaultValue("5s") Duration heartbeat,
            @DefaultValue("25s") Duration drain) {
        public Running {
            if (workers < 1 || buildWorkers < 1 || perRepository < 1) {
                throw new IllegalArgumentException("workers, build-workers and per-repository must be at least 1");
            }
        }
    }

    public record Caps(
            @DefaultValue("10000") int queuedJobs,
            @DefaultValue("10MB") DataSize logSize) {}

    public record Calling(
            @DefaultValue("8") int workers,
            @DefaultValue("13") int attempts,
            @DefaultValue("1s") Duration retryDelay) {}

    public record Keeping(
            @DefaultValue("1m") Duration interval,
            @DefaultValue("5m") Duration grace,
            @DefaultValue("90d") Duration jobAge,
            @DefaultValue("200000") int jobCount,
            @DefaultValue("2GB") DataSize jobLogSize,
            @DefaultValue("30d") Duration artifactAge,
            @DefaultValue("20GB") DataSize artifactSize,
            @DefaultValue("14d") Duration mirrorAge,
            @DefaultValue("20GB") DataSize mirrorSize,
            @DefaultValue("14d") Duration cacheAge,
            @DefaultValue("20GB") DataSize cacheSize) {}
}
