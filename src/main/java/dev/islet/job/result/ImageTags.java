package dev.islet.job.result;

import dev.islet.job.queue.JobQueue;
import dev.islet.job.run.JobRun;
import dev.islet.problem.IsletException;
import dev.islet.registry.image.ImageCode;
import dev.islet.registry.image.ImageReference;
import dev.islet.store.Database;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.locks.LockSupport;
import org.springframework.stereotype.Component;

/**
 * Which job may move an image's tags. Jobs move those of one image one at a time, and each keeps that right until its end is recorded,
 * so none moves a tag back to an older commit, on any node.
 */
@Component
record ImageTags(Database database, JobQueue queue) {
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(30);

    /** Whether a job that looked its ref up later has pointed this tag at another image. */
    boolean hasMovedOn(ImageReference tag, String digest, long resolvedAt) {
        return database.value(
                        Integer.class,
                        "select 1 from image_tag where name = ? and resolved_at > ? and digest <> ?",
                        tag.toString(),
                        resolvedAt,
                        digest)
                .isPresent();
    }

    /** Comes before the tag is moved, since a push that seems to fail may have moved it. */
    void record(ImageReference tag, String digest, long resolvedAt) {
        database.update("""
                insert into image_tag (name, digest, resolved_at) values (?, ?, ?)
                on conflict (name) do update set digest = excluded.digest, resolved_at = excluded.resolved_at
                where image_tag.resolved_at < excluded.resolved_at""", tag.toString(), digest, resolvedAt);
    }

    void takeTurn(ImageReference image, JobRun run) {
        Instant end = Instant.now().plus(LONGEST_WAIT);
        while (!tryTakeTurn(image.name(), run.claim().job().id())) {
            run.throwIfStopped();
            if (Instant.now().isAfter(end)) {
                throw new IsletException(ImageCode.TAG_BUSY, "Another job is still pushing " + image.name() + ".")
                        .withHint("Submit this one again once that has ended.");
            }
            LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
        }
        if (!queue.holds(run.claim())) {
            run.stop();
        }
        run.throwIfStopped();
    }

    private boolean tryTakeTurn(String image, String jobId) {
        return database.transaction(() -> {
            database.update("""
                    delete from tag_turn where job_id = ?
                    or not exists (select 1 from job where job.id = tag_turn.job_id and job.status = 'running')""", jobId);
            return database.update(
                            "insert into tag_turn (image, job_id) values (?, ?) on conflict do nothing", image, jobId)
                    == 1;
        });
    }
}
