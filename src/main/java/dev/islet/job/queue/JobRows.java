package dev.islet.job.queue;

import dev.islet.app.AppStart;
import dev.islet.archive.Format;
import dev.islet.archive.oci.ImageFacts;
import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.git.RepoUrl;
import dev.islet.isolate.Options;
import dev.islet.job.Job;
import dev.islet.job.JobJson;
import dev.islet.job.JobRequest;
import dev.islet.job.JobStatus;
import dev.islet.job.result.StoredArtifact;
import dev.islet.job.run.ResolvedRevision;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Fault;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Reads rows of the job table. */
final class JobRows {
    private static final Syntax STORED = Syntax.of("A stored job", CoreCode.INTERNAL_ERROR);

    private JobRows() {}

    static Job job(ResultSet row) throws SQLException {
        String error = row.getString("error");
        String fault = row.getString("fault");
        String callback = row.getString("callback_status");
        Map<String, Long> timings = new LinkedHashMap<>();
        json(row, "timings").forEachEntry((phase, millis) -> timings.put(phase, millis.asLong()));
        return new Job(
                row.getString("id"),
                JobStatus.parse(row.getString("status")),
                row.getString("phase"),
                request(row),
                row.getString("submitted_by"),
                row.getString("commit_id"),
                row.getString("full_ref"),
                Instant.ofEpochMilli(row.getLong("created_at")),
                time(row, "started_at"),
                time(row, "finished_at"),
                timings,
                artifact(row),
                row.getInt("unchanged") == 1,
                row.getInt("superseded") == 1,
                json(row, "warnings").valueStream().map(JobJson::problem).toList(),
                error == null ? null : JobJson.problem(Json.parse(error, STORED)),
                fault == null ? null : Fault.valueOf(fault),
                callback == null
                        ? null
                        : new Job.Callback(callback, row.getInt("callback_attempts"), row.getString("callback_error")));
    }

    /** The claim of the job's next run. */
    static JobClaim nextClaim(ResultSet row, WorkerLane lane) throws SQLException {
        Job job = job(row);
        boolean lost = job.status() == JobStatus.RUNNING;
        ResolvedRevision handedOver = job.commit() == null || job.fullRef() == null
                ? null
                : new ResolvedRevision(job.commit(), job.fullRef(), row.getLong("resolved_at"), job.superseded());
        return new JobClaim(job, lane, row.getInt("run") + 1, row.getInt("retries") + (lost ? 1 : 0), lost, handedOver);
    }

    private static JobRequest request(ResultSet row) throws SQLException {
        return new JobRequest(
                RepoUrl.parse(row.getString("repo_url")),
                row.getString("ref"),
                row.getString("target"),
                Options.parse(json(row, "options")),
                row.getString("base_digest"),
                row.getString("callback_url"),
                row.getString("pushed_commit"),
                row.getString("push_of"));
    }

    private static @Nullable StoredArtifact artifact(ResultSet row) throws SQLException {
        String digest = row.getString("digest");
        return digest == null
                ? null
                : new StoredArtifact(
                        digest,
                        row.getLong("size"),
                        Format.valueOf(row.getString("format")),
                        row.getString("package_name"),
                        row.getString("package_dir"),
                        row.getString("inventory"),
                        row.getString("app_start") == null ? null : AppStart.parse(json(row, "app_start")),
                        row.getString("image") == null ? null : ImageFacts.parse(json(row, "image")));
    }

    private static JsonNode json(ResultSet row, String column) throws SQLException {
        return Json.parse(row.getString(column), STORED);
    }

    private static @Nullable Instant time(ResultSet row, String column) throws SQLException {
        long millis = row.getLong(column);
        return row.wasNull() ? null : Instant.ofEpochMilli(millis);
    }
}
