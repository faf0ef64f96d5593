package dev.islet.store;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.springframework.stereotype.Component;

/**
 * Storage with a ledger of sizes and last uses. Eviction deletes a row and its bytes under the row's lock, and a job
 * succeeds only in a transaction that marks its rows as used, so a job never ends with an artifact that is gone.
 */
@Component
public final class BlobStore {
    /** Reads within this time of the last recorded use write nothing. */
    private static final Duration USE_PRECISION = Duration.ofMinutes(1);

    private static final int EVICTION_BATCH = 200;

    private record Row(String name, long size, long usedAt) {}

    private final Database database;
    private final BlobStorage storage;
    private final DataDir dataDir;
    private final Clock clock;

    BlobStore(Database database, BlobStorage storage, DataDir dataDir, Clock clock) {
        this.database = database;
        this.storage = storage;
        this.dataDir = dataDir;
        this.clock = clock;
    }

    public BlobDraft draft(Blob.Kind kind, BlobDraft.Writer writer) throws IOException {
        return BlobDraft.write(kind, dataDir.incoming(), writer);
    }

    /** The rows come first, so that eviction also finds what a job stored just before it died. */
    public void store(List<BlobDraft> drafts) throws IOException {
        database.atomically(() -> drafts.forEach(draft -> database.writes()
                .sql("""
                        insert into stored_blob (name, size, used_at) values (?, ?, ?)
                        on conflict (name) do update set used_at = excluded.used_at""")
                .params(draft.blob().name(), draft.size(), clock.millis())
                .update()));
        for (BlobDraft draft : drafts) {
            storage.put(draft.blob().name(), draft.file());
        }
    }

    /** Whether it is still there. If so, eviction leaves it alone for a while. */
    public boolean isAvailable(Blob blob) {
        return database.reads()
                        .sql("select used_at from stored_blob where name = ?")
                        .param(blob.name())
                        .query(Long.class)
                        .optional()
                        .filter(usedAt -> clock.millis() - usedAt < USE_PRECISION.toMillis() || markUsed(blob))
                        .isPresent()
                && storage.has(blob.name());
    }

    /** Call it in the transaction that starts to refer to the blob. */
    public void retain(Blob blob) {
        if (!markUsed(blob)) {
            throw StoreFailures.storageUnavailable(new NoSuchFileException(blob.name()));
        }
    }

    private boolean markUsed(Blob blob) {
        return database.writes()
                        .sql("update stored_blob set used_at = ? where name = ?")
                        .params(clock.millis(), blob.name())
                        .update()
                == 1;
    }

    public InputStream open(Blob blob, long offset) throws IOException {
        return storage.open(blob.name(), offset);
    }

    public long totalSize() {
        return database.reads()
                .sql("select coalesce(sum(size), 0) from stored_blob")
                .query(Long.class)
                .single();
    }

    /**
     * Deletes what is unused for too long, then the least recently used until the rest fits.
     *
     * @param grace what was used this recently stays, whatever its size
     */
    public void evict(Duration maxAge, long maxBytes, Duration grace) {
        long now = clock.millis();
        long total = totalSize();
        List<Row> oldest;
        do {
            oldest = database.reads()
                    .sql("select name, size, used_at from stored_blob where used_at < ? order by used_at limit ?")
                    .params(now - grace.toMillis(), EVICTION_BATCH)
                    .query((row, index) -> new Row(row.getString(1), row.getLong(2), row.getLong(3)))
                    .list();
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
        int deleted = database.writes()
                .sql("delete from stored_blob where name = ? and used_at = ?")
                .params(row.name(), row.usedAt())
                .update();
        try {
            if (deleted == 1) {
                storage.delete(row.name());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
