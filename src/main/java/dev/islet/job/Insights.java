package dev.islet.job;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.islet.access.Caller;
import dev.islet.git.Mirrors;
import dev.islet.git.RepoUrl;
import dev.islet.git.Snapshot;
import dev.islet.isolate.Inventory;
import dev.islet.problem.IsletException;
import dev.islet.report.Diff;
import dev.islet.report.Footprint;
import dev.islet.report.Making;
import dev.islet.report.Provenance;
import dev.islet.report.Report;
import dev.islet.report.ReportCode;
import dev.islet.report.Sbom;
import dev.islet.report.Why;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Service;
import tools.jackson.databind.node.ObjectNode;

/** Answers questions about succeeded jobs. Each job passed in must have come from {@link Jobs}, for the caller. */
@Service
public final class Insights {
    private static final Logger LOG = LoggerFactory.getLogger(Insights.class);

    private final AsyncCache<String, Optional<Footprint>> footprints = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(1000)
            .expireAfterWrite(Duration.ofHours(1))
            .buildAsync();

    /** Someone who looks at a job asks again with every tab and keystroke. Weighed in files and packages. */
    private final Cache<String, Inventory> recent = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(100_000)
            .weigher((String hash, Inventory inventory) -> inventory.files().size()
                    + inventory.contents().dependencies().size()
                    + inventory.contents().changes().size())
            .expireAfterWrite(Duration.ofMinutes(1))
            .build();

    private final Jobs jobs;
    private final Mirrors mirrors;
    private final HostQueues hosts;

    Insights(Jobs jobs, Mirrors mirrors, HostQueues hosts) {
        this.hosts = hosts;
        this.jobs = jobs;
        this.mirrors = mirrors;
    }

    /**
     * The monorepo's files are counted on the first request, so that no job pays for it.
     *
     * @param patience how long to wait for that count; it goes on meanwhile
     */
    public CompletableFuture<Report> report(Job job, Duration patience) {
        Inventory inventory = inventory(job);
        RepoUrl url = job.request().repoUrl();
        String commit = requireNonNull(job.commit());
        String root = inventory.contents().workspaceRoot();
        return footprints
                .get(job.request().key(commit, root), (key, unused) -> hosts.ask(url, () -> count(url, commit, root)))
                // Caffeine has logged a failure, and tries again on the next request.
                .exceptionally(failure -> Optional.empty())
                .completeOnTimeout(Optional.empty(), patience.toMillis(), TimeUnit.MILLISECONDS)
                .thenApplyAsync(monorepo -> Report.of(inventory, monorepo.orElse(null)));
    }

    /** Without the count of the monorepo's files. */
    public Report report(Job job) {
        return Report.of(inventory(job), null);
    }

    private Optional<Footprint> count(RepoUrl url, String commit, String root) {
        try (Snapshot snapshot = mirrors.open(url, commit, () -> false)) {
            return Optional.of(Footprint.of(snapshot.tree(), root));
        } catch (IsletException e) {
            LOG.info(
                    "The files of {} at {} can't be counted: {}",
                    url,
                    commit,
                    LogLines.escape(e.problem().message()));
            return Optional.empty();
        }
    }

    public Why why(Job job, String name) {
        return Why.of(inventory(job).contents(), name);
    }

    /** The job with this id, or without one the success before {@code job}. */
    public Job base(Caller caller, Job job, @Nullable String id) {
        job.requireArtifact();
        return id != null
                ? jobs.get(caller, id)
                : jobs.previous(job)
                        .orElseThrow(() -> new IsletException(
                                        ReportCode.NO_PREVIOUS_JOB,
                                        "No earlier job has the same repository, ref, target and options.")
                                .withHint("Give the id of the job to compare with as base."));
    }

    public Diff diff(Job base, Job job) {
        return Diff.between(inventory(base), inventory(job));
    }

    /** @param service this service's URL */
    public ObjectNode sbom(Job job, String service) {
        return Sbom.of(inventory(job), making(job, service));
    }

    public ObjectNode provenance(Job job, String service) {
        return Provenance.of(inventory(job), making(job, service));
    }

    private Inventory inventory(Job job) {
        return recent.get(job.requireArtifact().inventory(), hash -> jobs.inventory(job));
    }

    private static Making making(Job job, String service) {
        Artifact artifact = job.requireArtifact();
        String commit = requireNonNull(job.commit());
        return new Making(
                job.id(),
                job.request().repoUrl().toString(),
                Objects.requireNonNullElse(job.fullRef(), commit),
                commit,
                job.request().toJson().retain("repoUrl", "ref", "target", "options"),
                artifact.fileName(),
                artifact.sha256(),
                service,
                Objects.requireNonNullElse(job.startedAt(), job.createdAt()),
                requireNonNull(job.finishedAt()));
    }
}
