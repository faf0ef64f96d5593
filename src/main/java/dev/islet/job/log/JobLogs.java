package dev.islet.job.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.job.Job;
import dev.islet.job.JobStatus;
import dev.islet.job.result.ResultStore;
import dev.islet.store.Database;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** Jobs' logs, stored in numbered pieces so that any node can follow one as it grows. */
@Component
public record JobLogs(Database database) {
    private static final int PIECE_LENGTH = 1 << 16;
    private static final int PIECES_A_QUERY = 16;

    /** Whole lines. Numbers rise from 1. */
    public record Piece(int number, String text) {}

    /** Call it in a transaction. */
    public void append(String jobId, String lines) {
        for (int start = 0; start < lines.length(); ) {
            int end = lines.indexOf('\n', Math.min(start + PIECE_LENGTH, lines.length() - 1)) + 1;
            String piece = lines.substring(start, end);
            database.update("""
                            insert into job_log (job_id, seq, size, content)
                            select id, (select coalesce(max(seq), 0) + 1 from job_log where job_id = job.id), ?, ?
                            from job where id = ?""", piece.getBytes(UTF_8).length, piece, jobId);
            start = end;
        }
    }

    /** The pieces after a number, read a few at a time as the stream is used. */
    public Stream<Piece> after(Job job, int number) {
        if (job.status() == JobStatus.SUCCEEDED && job.timings().isEmpty()) {
            // No worker ran it, so nothing was written.
            return Stream.of(new Piece(1, ResultStore.REUSED + "\n")).skip(number);
        }
        List<Piece> first = some(job, number);
        if (number == 0 && first.isEmpty() && job.status().isFinal() && job.status() != JobStatus.CANCELLED) {
            return Stream.of(new Piece(1, "The log is no longer kept.\n"));
        }
        return Stream.iterate(
                        first,
                        pieces -> !pieces.isEmpty(),
                        pieces -> some(job, pieces.get(pieces.size() - 1).number()))
                .flatMap(List::stream);
    }

    /** Removes the logs of the oldest jobs that have ended, until the rest fit into this many bytes. */
    public void keepWithin(long bytes) {
        lastBeyond(bytes)
                .ifPresent(last -> database.update(
                        "delete from job_log where job_id <= ? and job_id not in (select id from job where finished_at is null)",
                        last));
    }

    private Optional<String> lastBeyond(long bytes) {
        long total = database.value(Long.class, "select coalesce(sum(size), 0) from job_log")
                .orElseThrow();
        if (total <= bytes) {
            return Optional.empty();
        }
        return database.value(String.class, """
                        select job_id from (
                            select job_id, sum(size) over (order by job_id desc) as newer from job_log) running
                        where newer > ? order by job_id desc limit 1""", bytes);
    }

    private List<Piece> some(Job job, int after) {
        return database.rows(
                (row, index) -> new Piece(row.getInt(1), row.getString(2)),
                "select seq, content from job_log where job_id = ? and seq > ? order by seq limit ?",
                job.id(),
                after,
                PIECES_A_QUERY);
    }
}
