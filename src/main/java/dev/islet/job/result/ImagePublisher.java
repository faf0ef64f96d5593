package dev.islet.job.result;

import static java.util.Objects.requireNonNull;

import dev.islet.image.BuiltImage;
import dev.islet.job.JobRequest;
import dev.islet.job.queue.JobQueue;
import dev.islet.job.queue.JobTable;
import dev.islet.job.run.JobRun;
import dev.islet.job.run.ResolvedRevision;
import dev.islet.pipeline.PreparedArtifact;
import dev.islet.problem.IsletException;
import dev.islet.registry.image.ImageCode;
import dev.islet.registry.image.ImageReference;
import dev.islet.registry.image.ImageRegistries;
import dev.islet.registry.image.ImageRepository;
import dev.islet.store.Database;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.springframework.stereotype.Component;

/**
 * Pushes a job's image. The jobs of one series move its tag one at a time, and each keeps that right until its end is recorded,
 * so none moves the tag back to an older commit, on any node.
 */
@Component
record ImagePublisher(ImageRegistries registries, JobTable table, Database database, JobQueue queue) {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    JobResult publish(PreparedArtifact prepared, JobResult result, JobRun run) {
        JobRequest request = run.claim().job().request();
        ResolvedRevision revision = requireNonNull(run.revision());
        String ref = revision.ref().replaceFirst("^refs/(heads|tags)/", "");
        BuiltImage image = prepared.image().orElse(null);
        if (image == null) {
            return result;
        }
        run.made(result);
        ImageReference reference =
                prepared.pushTo(Map.of("ref", ref, "commit", revision.commit())).orElse(null);
        String series = request.seriesKey(revision.ref(), result.artifact());
        if (reference == null || isSuperseded(revision, series, run)) {
            return result;
        }
        ImageRepository destination =
                registries.destination(reference, request.repoUrl().place(), run::cancelled);
        image.upload(destination, run);
        takeTurn(series, reference, run);
        return isSuperseded(revision, series, run)
                ? result
                : result.with(result.artifact().with(image.tag(destination)));
    }

    private boolean isSuperseded(ResolvedRevision revision, String series, JobRun run) {
        boolean superseded = revision.isSupersededBy(table.newestOf(series));
        if (superseded) {
            run.log("A newer commit has taken this one's place, so the tag isn't moved.");
        }
        return superseded;
    }

    private void takeTurn(String series, ImageReference reference, JobRun run) {
        Instant end = Instant.now().plus(PATIENCE);
        while (!tryTakeTurn(series, run.claim().job().id())) {
            run.throwIfStopped();
            if (Instant.now().isAfter(end)) {
                throw new IsletException(ImageCode.TAG_BUSY, "Another job is still pushing " + reference + ".")
                        .withHint("Submit this one again once that has ended.");
            }
            LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
        }
        if (!queue.holds(run.claim())) {
            run.stop();
        }
        run.throwIfStopped();
    }

    private boolean tryTakeTurn(String series, String jobId) {
        return database.transaction(() -> {
            database.update("""
                    delete from tag_turn where job_id = ?
                    or not exists (select 1 from job where job.id = tag_turn.job_id and job.status = 'running')""", jobId);
            return database.update(
                            "insert into tag_turn (series_key, job_id) values (?, ?) on conflict do nothing",
                            series,
                            jobId)
                    == 1;
        });
    }
}
