package dev.islet.store;

import dev.islet.source.Sha256;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.commons.io.function.IOConsumer;
import org.springframework.stereotype.Component;

/**
 * Storage with a ledger of sizes and last uses. Eviction deletes a row and its bytes under the row's lock, and a job
 * succeeds only in a transaction that marks its rows as used, so a job never ends with an artifact that is gone.
 */
@Component
public record BlobStore(Database database, BlobStorage storage, DataDir dataDir, Clock clock) {
    /** Reads within this time of the last recorded use write nothing. */
    private static final Duration USE_PRECISION = Duration.ofMinutes(1);

    private static final int EVICTION_BATCH = 200;

    public record Stored(String sha256, long size) {}

    private record Row(String name, long size, long usedAt) {}

    public Stored put(Blob.Kind kind, IOConsumer<OutputStream> writer) throws IOException {
        Path file = Files.createTempFile(Files.createDirectories(dataDir.incoming()), "", "");
        try {
            MessageDigest digest = Sha256.start();
            try (OutputStream out =
                    new BufferedOutputStream(new DigestOutputStream(Files.newOutputStream(file), digest), 1 << 16)) {
                writer.accept(out);
            }
            Stored stored = new Stored(Sha256.finish(digest), Files.size(file));
            String name = new Blob(kind, stored.sha256()).name();
            // The row comes first, so that eviction also finds what a job stored just before it died.
            // The job's end makes it durable.
            database.repeatableWrites()
                    .sql("""
                            insert into stored_blob (name, size, used_at) values (?, ?, ?)
                            on conflict (name) do update set used_at = excluded.used_at""")
                    .params(name, stored.size(), clock.millis())
                    .update();
            storage.put(name, file);
            return stored;
        } finally {
            Files.deleteIfExists(file);
        }
    }

    /** Whether it is still there, with all its bytes. If so, eviction leaves it alone for a while. */
    public boolean isAvailable(Blob blob) {
        return rowOf(blob)
                .filter(row -> clock.millis() - row.usedAt() < USE_PRECISION.toMillis() || markUsed(blob))
                .filter(row -> storage.sizeOf(row.name()).equals(OptionalLong.of(row.size())))
                .isPresent();
    }

    public boolean isListed(Blob blob) {
        return rowOf(blob).isPresent();
    }

    private Optional<Row> rowOf(Blob blob) {
        return database.row(BlobStore::row, "select name, size, used_at from stored_blob where name = ?", blob.name());
    }

    private static Row row(ResultSet row, int index) throws SQLException {
        return new Row(row.getString(1), row.getLong(2), row.getLong(3));
    }

    public boolean isDown() {
        try {
            storage.check();
            return false;
        } catch (IOException | RuntimeException e) {
            return true;
        }
    }

    /** Call it in the transaction that starts to refer to the blob. */
    public void retain(Blob blob) {
        if (!markUsed(blob)) {
            throw StoreFailures.storageUnavailable(new NoSuchFileException(blob.name()));
        }
    }

    private boolean markUsed(Blob blob) {
        return database.update("update stored_blob set used_at = ? where name = ?", clock.millis(), blob.name()) == 1;
    }

    /** A blob that is read whole is checked. One that is damaged is removed, so that the next job makes it again. */
    public InputStream open(Blob blob, long offset) throws IOException {
        Optional<Row> row = offset == 0 ? rowOf(blob) : Optional.empty();
        InputStream in = storage.open(blob.name(), offset);
        return row.isEmpty()
                ? in
                : new CheckedBlob(
                        in,
                        blob,
                        row.get().size(),
                        () -> rowOf(blob).ifPresent(now -> database.atomically(() -> deleteUnlessUsedSince(now))));
    }

    public long totalSize() {
        return database.value(Long.class, "select coalesce(sum(size), 0) from stored_blob")
                .orElseThrow();
    }

    /**
     * Deletes what is unused for too long, then the least recently used until the rest fits.
     *
     * @param grace what was used this recently stays, whatever its size
     * @param spared an SQL condition for other rows that stay, on {@code stored_blob.name}
     */
    public void evict(Duration maxAge, long maxBytes, Duration grace, String spared) {
        long now = clock.millis();
        long total = totalSize();
        List<Row> oldest;
        do {
            oldest = database.rows(
                    BlobStore::row,
                    "select name, size, used_at from stored_blob where used_at < ? and not (" + spared
                            + ") order by used_at limit ?",
                    now - grace.toMillis(),
                    EVICTION_BATCH);
            for (Row row : oldest) {
                if (total <= maxBytes && now - row.usedAt() <= maxAge.toMillis()) {
                    return;
                }
                database.atomically(() -> deleteUnlessUsedSince(row));
                total -= row.size();
            }
        } while (oldest.size() == EVICTION_BATCH);
    }

    private void deleteUnlessUsedSince(Row row) {
        int deleted =
                database.update("delete from stored_blob where name = ? and used_at = ?", row.name(), row.usedAt());
        try {
            if (deleted == 1) {
                storage.delete(row.name());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
