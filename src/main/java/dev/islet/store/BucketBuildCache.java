package dev.islet.store;

import dev.islet.action.cache.ClusterCache;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DuplicateKeyException;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;

/** Each upload is an object of its own. The database says which one has a name, since not every bucket can decide a race. */
public record BucketBuildCache(Database database, BlobStorage storage, Clock clock) implements ClusterCache {
    private static final Logger LOG = LoggerFactory.getLogger(BucketBuildCache.class);

    /** For so long, an object without a name may still be on its way up or down. */
    private static final Duration LONGEST_TRANSFER = Duration.ofHours(1);

    @Override
    public Optional<Packed> find(String name) throws IOException {
        return guarded(() -> database.row(
                (row, index) -> new Packed(row.getString(1), row.getString(2)),
                "select object, sha256 from build_entry where name = ?",
                name));
    }

    @Override
    public boolean download(Packed entry, Path file) throws IOException {
        return guarded(() -> {
            try (InputStream in = storage.open(entry.object(), 0)) {
                Files.copy(in, file);
                return true;
            } catch (NoSuchKeyException gone) {
                return false;
            }
        });
    }

    /** The row comes first, so that eviction also finds what a node uploaded just before it died. */
    @Override
    public void upload(String name, Path file, String sha256) throws IOException {
        String object = "builds/" + UUID.randomUUID();
        guarded(() -> {
            database.update(
                    "insert into build_entry (object, sha256, size, used_at) values (?, ?, ?, ?)",
                    object,
                    sha256,
                    Files.size(file),
                    clock.millis());
            storage.put(object, file);
            try {
                return database.transaction(
                        () -> database.update("update build_entry set name = ? where object = ?", name, object));
            } catch (DuplicateKeyException anotherWasFirst) {
                return database.update("update build_entry set used_at = 0 where object = ?", object);
            }
        });
    }

    @Override
    public void discard(Packed entry) throws IOException {
        guarded(() ->
                database.update("update build_entry set name = null, used_at = 0 where object = ?", entry.object()));
    }

    @Override
    public Map<String, String> versions(String repository) throws IOException {
        return guarded(() -> database
                .rows(
                        (row, index) -> Map.entry(row.getString(1), row.getString(2)),
                        "select name, edition from build_edition where repository = ?",
                        repository)
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    /** All at once, and in order, so that two refreshes can't wait for each other. */
    @Override
    public void makeCurrent(String repository, Map<String, String> editions) throws IOException {
        String upsert = """
                insert into build_edition (repository, name, edition, used_at) values (?, ?, ?, ?)
                on conflict (name) do update set edition = excluded.edition, used_at = excluded.used_at""";
        guarded(() -> database.transaction(() -> {
            new TreeMap<>(editions)
                    .forEach((name, edition) -> database.update(upsert, repository, name, edition, clock.millis()));
            return true;
        }));
    }

    /** A row that is locked is being marked, replaced or evicted, and isn't worth a wait. */
    @Override
    public void markUsed(Collection<String> names) throws IOException {
        for (String table : List.of("build_entry", "build_edition")) {
            guarded(() -> database.update(
                    "update %1$s set used_at = ? where name in (select name from %1$s where name = any (?) for update skip locked)"
                            .formatted(table),
                    clock.millis(),
                    names.toArray(String[]::new)));
        }
    }

    /** Editions go by age alone, and so never before the entries that they replaced. */
    @Override
    public void evict(Instant unusedSince, long maxBytes) throws IOException {
        guarded(() -> {
            database.update("""
                    update build_entry set name = null, used_at = 0 where object in (
                        select object from (
                            select object, used_at, sum(size) over (order by used_at desc, object) as total
                            from build_entry where name is not null) as ranked
                        where used_at < ? or total > ?)""", unusedSince.toEpochMilli(), maxBytes);
            long settled = clock.millis() - LONGEST_TRANSFER.toMillis();
            for (String object :
                    database.texts("select object from build_entry where name is null and used_at < ?", settled)) {
                storage.delete(object);
                database.update("delete from build_entry where object = ?", object);
            }
            return database.update("delete from build_edition where used_at < ?", unusedSince.toEpochMilli());
        });
    }

    /** The message reaches a job's log, so addresses stay out of it. */
    private static <T> T guarded(Callable<T> work) throws IOException {
        try {
            return work.call();
        } catch (Exception e) {
            LOG.warn("The cluster's build cache failed: {}", e.toString());
            throw new IOException("The bucket or the database failed. The service's log has the details.", e);
        }
    }
}
