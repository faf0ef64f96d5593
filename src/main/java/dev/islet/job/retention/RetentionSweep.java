package dev.islet.job.retention;

import dev.islet.action.sandbox.BuildHost;
import dev.islet.git.Mirrors;
import dev.islet.job.JobIds;
import dev.islet.job.JobSettings;
import dev.islet.job.callback.CallbackSender;
import dev.islet.job.log.JobLogs;
import dev.islet.job.queue.JobTable;
import dev.islet.store.BlobStore;
import dev.islet.store.Database;
import java.time.Clock;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Removes what is too old or too much. Every node does it: each step is safe beside jobs, downloads and itself. */
@Component
public record RetentionSweep(
        Database database,
        JobTable table,
        JobLogs logs,
        BlobStore blobs,
        Mirrors mirrors,
        BuildHost host,
        JobSettings settings,
        Clock clock) {
    private static final Logger LOG = LoggerFactory.getLogger(RetentionSweep.class);
    private static final int BATCH = 500;

    /** An archive that someone is about to fetch, and the inventory of an archive that is still there. A blob's name ends with its hash. */
    private static final String SPARED = """
            exists (select 1 from job where digest = 'sha256:' || substr(stored_blob.name, 14) and (callback_status = 'pending' or kept_until > %d))
            or exists (select 1 from job join stored_blob archive on archive.name = 'artifacts/' || substr(digest, 8, 2) || '/' || substr(digest, 8)
                where inventory = substr(stored_blob.name, 16))""";

    /** Files go first: on a full disk, the database can't even record a deletion. */
    public void sweep() {
        JobSettings.Keeping keep = settings.retention();
        step("mirrors", () -> mirrors.evict(keep.mirrorAge(), keep.mirrorSize().toBytes()));
        step("build caches", () -> host.evict(keep.cacheAge(), keep.cacheSize().toBytes()));
        step(
                "artifacts",
                () -> blobs.evict(
                        keep.artifactAge(),
                        keep.artifactSize().toBytes(),
                        keep.grace(),
                        SPARED.formatted(clock.millis())));
        step("logs", () -> logs.keepWithin(keep.jobLogSize().toBytes()));
        step("jobs", () -> deleteJobs(keep));
    }

    private static void step(String what, Runnable step) {
        try {
            step.run();
        } catch (RuntimeException e) {
            LOG.warn("Old {} weren't removed this time: {}", what, e.toString());
        }
    }

    private void deleteJobs(JobSettings.Keeping keep) {
        Instant now = clock.instant();
        String tooOld = JobIds.firstAt(now.minus(keep.jobAge()));
        String lastTooMany = database.value(
                        String.class, "select id from job order by id desc limit 1 offset ?", keep.jobCount())
                .orElse("");

        long settled = now.minus(keep.grace()).toEpochMilli();
        int deleted;
        do {
            deleted = database.update(
                    """
                            delete from job where id in (
                                select id from job where id <= ? and finished_at < ?
                                and kept_until < ? and coalesce(callback_status, '') <> ? order by id limit ?)""",
                    Collections.max(List.of(tooOld, lastTooMany)),
                    settled,
                    now.toEpochMilli(),
                    CallbackSender.PENDING,
                    BATCH);
        } while (deleted == BATCH);
        table.forgetAll();
        database.update("""
                        delete from repository
                        where used_at < ? and not exists (select 1 from job where job.repo_key = repository.repo_key)""", settled);
    }
}
