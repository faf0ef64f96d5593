package dev.islet.job.queue;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.islet.access.Caller;
import dev.islet.access.Permission;
import dev.islet.job.Job;
import dev.islet.job.JobFilter;
import dev.islet.job.JobIds;
import dev.islet.job.JobPage;
import dev.islet.store.Database;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The questions that are asked of the job table. {@link JobQueue} changes it. */
@Component
public final class JobTable {
    /** Jobs that were asked for by a commit id count as of one ref. */
    private static final String REF = "case when full_ref like 'refs/%' then full_ref else '' end";

    private static final int LONGEST_HISTORY = 2000;

    /** The newest success of a series. */
    public record Newest(String digest, String commit, long resolvedAt) {}

    /** Jobs whose rows no longer change. A client comes back for the archive right after the job's end. */
    private final Cache<String, Job> settled = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(1000)
            .expireAfterWrite(Duration.ofSeconds(10))
            .build();

    private final Database database;

    JobTable(Database database) {
        this.database = database;
    }

    public Optional<Job> find(String id) {
        Job known = settled.getIfPresent(id);
        if (known != null || !JobIds.isValid(id)) {
            return Optional.ofNullable(known);
        }
        Optional<Job> job = first("id = ?", id);
        job.filter(found -> found.status().isFinal() && found.callback() == null)
                .ifPresent(found -> settled.put(id, found));
        return job;
    }

    /** For retention, which has deleted rows. */
    public void forgetAll() {
        settled.invalidateAll();
    }

    public Optional<Job> byIdempotencyKey(String key) {
        return first("idempotency_key = ?", key);
    }

    public Optional<Job> lastWithResult(String resultKey) {
        return first("result_key = ? order by id desc", resultKey);
    }

    public Optional<Job> lastWithInputs(String inputsKey) {
        return first("inputs_key = ? order by id desc", inputsKey);
    }

    public Optional<Newest> newestOf(String seriesKey) {
        return database.row(
                (row, index) -> new Newest(row.getString(1), row.getString(2), row.getLong(3)), """
                select digest, commit_id, resolved_at from job
                where series_key = ? and superseded = 0 order by resolved_at desc limit 1""", seriesKey);
    }

    /** Whether a later commit of the job's ref and package gave another artifact for the same receiver, whatever its options. */
    public boolean hasLaterCommitForItsReceiver(Job job) {
        return database.value(Integer.class, """
                select 1 from job own join job later
                on later.repo_key = own.repo_key and later.package_dir = own.package_dir and later.resolved_at > own.resolved_at
                where own.id = ? and later.full_ref = own.full_ref and later.callback_url = own.callback_url and later.series_key is not null
                and later.superseded = 0 and later.commit_id <> own.commit_id and later.digest <> own.digest limit 1""", job.id()).isPresent();
    }

    /** Retention spares the job and its artifact until then. */
    public void keepUntil(Job job, Instant end) {
        database.update(
                "update job set kept_until = ? where id = ? and kept_until < ?",
                end.toEpochMilli(),
                job.id(),
                end.toEpochMilli());
    }

    public Optional<Job> previous(Job job) {
        return first("""
                series_key = (select series_key from job where id = ?) and superseded = 0
                and resolved_at < (select resolved_at from job where id = ?) order by resolved_at desc""", job.id(), job.id());
    }

    /** The last success of its series before it that gave other bytes. */
    public Optional<Job> previousArtifact(Job job) {
        return first("""
                series_key = (select series_key from job where id = ?) and superseded = 0 and digest <> ?
                and resolved_at < (select resolved_at from job where id = ?) order by resolved_at desc""", job.id(), job.requireArtifact().digest(), job.id());
    }

    public Optional<Job> withDigest(Caller caller, String digest) {
        return select(visibleTo(caller).and("digest = ?", digest), "", 1).stream()
                .findFirst();
    }

    public JobPage list(Caller caller, JobFilter filter) {
        Conditions conditions = visibleTo(caller)
                .and(
                        "repo_key = ?",
                        filter.repoUrl() == null ? null : filter.repoUrl().key())
                .and(
                        "(? in (ref, full_ref, replace(replace(full_ref, 'refs/heads/', ''), 'refs/tags/', '')) or (length(?) > 6 and substr(commit_id, 1, length(?)) = lower(?)))",
                        filter.ref())
                .and(
                        "replace(lower(repo_url), ?, '') <> lower(repo_url)",
                        filter.repository() == null ? null : filter.repository().toLowerCase(Locale.ROOT))
                .and("commit_id like ? || '%'", filter.commit())
                .and(
                        "(digest like 'sha256:' || ? || '%' or image like '{\"digest\":\"sha256:' || ? || '%')",
                        filter.digest())
                .and(
                        "? in (target, package_name, package_dir, rtrim(target, '/'), replace(rtrim(target, '/'), './', ''))",
                        filter.target() == null ? null : filter.target().replaceAll("^\\./(?=.)|(?<=.)/+$", ""))
                .and(
                        "status = ?",
                        filter.status() == null ? null : filter.status().id())
                .and("id < ?", filter.cursor());
        List<Job> jobs = select(conditions, "order by id desc", filter.limit() + 1);
        return jobs.size() <= filter.limit()
                ? new JobPage(jobs, null)
                : new JobPage(
                        jobs.subList(0, filter.limit()),
                        jobs.get(filter.limit() - 1).id());
    }

    /** The newest success of each package of each repository, for each ref. */
    public List<Job> latestByRef(Caller caller, int limit) {
        Conditions conditions = visibleTo(caller);
        conditions.clauses.add("""
                id in (select id from (
                    select id, row_number() over (partition by repo_key, package_dir, REF order by resolved_at desc, id desc) as place
                    from job where series_key is not null and superseded = 0 and push_of is null) ranked where place = 1)""".replace("REF", REF));
        return select(conditions, "order by resolved_at desc", limit);
    }

    /** The different artifacts of a job's package and ref, the one last given first, each by the first job that gave it. */
    public List<Job> history(Job job) {
        Map<String, Job> byDigest = new LinkedHashMap<>();
        query(
                        "repo_key = ? and package_dir = ? and series_key is not null and push_of is null and " + REF
                                + " = ? order by resolved_at desc limit " + LONGEST_HISTORY,
                        job.request().repoUrl().key(),
                        job.requireArtifact().packageDir(),
                        String.valueOf(job.fullRef()).startsWith("refs/") ? requireNonNull(job.fullRef()) : "")
                .forEach(one -> byDigest.put(one.requireArtifact().digest(), one));
        return List.copyOf(byDigest.values());
    }

    public int queued() {
        return database.value(Integer.class, "select count(*) from job where status = 'queued'")
                .orElseThrow();
    }

    private Conditions visibleTo(Caller caller) {
        Conditions conditions = new Conditions();
        if (!caller.seesEverything()) {
            List<String> keys = database.texts("select repo_key from repository").stream()
                    .filter(key -> caller.may(Permission.READ, key))
                    .toList();
            conditions.clauses.add("repo_key in (null" + ", ?".repeat(keys.size()) + ")");
            conditions.values.addAll(keys);
        }
        return conditions;
    }

    private Optional<Job> first(String condition, Object... values) {
        return query(condition + " limit 1", values).stream().findFirst();
    }

    private List<Job> select(Conditions conditions, String order, int limit) {
        return query(
                String.join(" and ", conditions.clauses) + " " + order + " limit " + limit,
                conditions.values.toArray());
    }

    private List<Job> query(String where, Object... values) {
        return database.rows((row, index) -> JobRows.job(row), "select * from job where " + where, values);
    }

    private static final class Conditions {
        final List<String> clauses = new ArrayList<>(List.of("1 = 1"));
        final List<Object> values = new ArrayList<>();

        /** Adds nothing for a null value. PostgreSQL refuses NUL in text, and no stored value has one. */
        Conditions and(String clause, @Nullable String value) {
            if (value != null) {
                clauses.add(clause);
                clause.chars().filter(sign -> sign == '?').forEach(any -> values.add(value.replace('\0', '\uFFFD')));
            }
            return this;
        }
    }
}
