package dev.islet.job.callback;

import static java.util.Objects.requireNonNull;

import dev.islet.git.Mirrors;
import dev.islet.job.Job;
import dev.islet.job.queue.JobTable;
import dev.islet.job.result.StoredArtifact;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.store.Database;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import org.springframework.stereotype.Component;

/** Keeps a receiver from taking an older commit for the newest: a package's callbacks for one ref go one at a time, each with today's truth. */
@Component
public final class CallbackOrder {
    /** Longer than a delivery may take, so that only a dead node's turn runs out. */
    private static final Duration TURN = Duration.ofMinutes(1);

    private static final Duration PROMPT = Duration.ofMinutes(1);

    private final Database database;
    private final JobTable table;
    private final Mirrors mirrors;
    private final Clock clock;
    private final Instant startedAt;

    CallbackOrder(Database database, JobTable table, Mirrors mirrors, Clock clock) {
        this.database = database;
        this.table = table;
        this.mirrors = mirrors;
        this.clock = clock;
        this.startedAt = clock.instant();
    }

    /** False while another job of its kind is being reported. A job without an artifact deploys nothing, and needs no turn. */
    boolean takeTurn(Job job) {
        StoredArtifact artifact = job.artifact();
        return artifact == null
                || database.update(
                                """
                insert into callback_turn (series, job_id, ends_at) values (?, ?, ?)
                on conflict (series) do update set job_id = excluded.job_id, ends_at = excluded.ends_at
                where callback_turn.job_id = excluded.job_id or callback_turn.ends_at < ?""",
                                job.request()
                                        .key(
                                                requireNonNull(job.fullRef()),
                                                artifact.packageDir(),
                                                requireNonNull(job.request().callbackUrl())),
                                job.id(),
                                clock.millis() + TURN.toMillis(),
                                clock.millis())
                        == 1;
    }

    void endTurn(Job job) {
        database.update("delete from callback_turn where job_id = ?", job.id());
    }

    /** Whether a later job has taken this one's place. */
    boolean isOvertaken(Job job) {
        StoredArtifact artifact = job.artifact();
        return artifact != null
                && (table.newestOf(job.request().seriesKey(requireNonNull(job.fullRef()), artifact))
                                .filter(newest -> !newest.digest().equals(artifact.digest()))
                                .isPresent()
                        || table.hasLaterCommitForItsReceiver(job));
    }

    /** A database that was restored from a backup knows of no later job, so for a late callback the git host is asked. Throws if that is down. */
    boolean hasRefMovedOn(Job job) {
        Instant ended = requireNonNull(job.finishedAt());
        if (job.artifact() == null
                || Mirrors.isCommitId(job.fullRef())
                || (ended.isAfter(startedAt) && ended.plus(PROMPT).isAfter(clock.instant()))) {
            return false;
        }
        try {
            return !mirrors.pointsTo(
                    job.request().repoUrl(), requireNonNull(job.fullRef()), requireNonNull(job.commit()), () -> false);
        } catch (IsletException e) {
            if (e.fault() == Fault.UPSTREAM || e.fault() == Fault.UNAVAILABLE) {
                throw e;
            }
            // Credentials that were typed into the URL are gone.
            return false;
        }
    }
}
