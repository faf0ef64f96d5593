package dev.islet.job.result;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.islet.access.Caller;
import dev.islet.git.Mirrors;
import dev.islet.git.RepoUrl;
import dev.islet.git.Snapshot;
import dev.islet.isolate.ArtifactInventory;
import dev.islet.job.Job;
import dev.islet.job.JobService;
import dev.islet.job.log.LogLines;
import dev.islet.job.run.HostQueues;
import dev.islet.problem.IsletException;
import dev.islet.report.ArtifactDiff;
import dev.islet.report.ArtifactReport;
import dev.islet.report.BuildRecord;
import dev.islet.report.DependencyChains;
import dev.islet.report.FileTotals;
import dev.islet.report.Provenance;
import dev.islet.report.ReportCode;
import dev.islet.report.Sbom;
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

/** Answers questions about succeeded jobs. Each job passed in must have come from {@link JobService}, for the caller. */
@Service
public final class ArtifactReports {
    private static final Logger LOG = LoggerFactory.getLogger(ArtifactReports.class);

    private final AsyncCache<String, Optional<FileTotals>> footprints = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(1000)
            .expireAfterWrite(Duration.ofHours(1))
            .buildAsync();

    /** Someone who looks at a job asks again with every tab and keystroke. Weighed in files and packages. */
    private final Cache<String, ArtifactInventory> recent = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(100_000)
            .weigher((String hash, ArtifactInventory inventory) ->
                    inventory.files().size()
                            + inventory.contents().dependencies().size()
                            + inventory.contents().changes().size())
            .expireAfterWrite(Duration.ofMinutes(1))
            .build();

    private final JobService jobs;
    private final Mirrors mirrors;
    private final HostQueues hosts;

    ArtifactReports(JobService jobs, Mirrors mirrors, HostQueues hosts) {
        this.hosts = hosts;
        this.jobs = jobs;
        this.mirrors = mirrors;
    }

    /**
     * The monorepo's files are counted on the first request, so that no job pays for it.
     *
     * @param patience how long to wait for that count; it goes on meanwhile
     */
    public CompletableFuture<ArtifactReport> report(Job job, Duration patience) {
        ArtifactInventory inventory = inventory(job);
        RepoUrl url = job.request().repoUrl();
        String commit = requireNonNull(job.commit());
        String root = inventory.contents().workspaceRoot();
        return footprints
                .get(job.request().key(commit, root), (key, unused) -> hosts.ask(url, () -> count(url, commit, root)))
                // Caffeine has logged a failure, and tries again on the next request.
                .exceptionally(failure -> Optional.empty())
                .completeOnTimeout(Optional.empty(), patience.toMillis(), TimeUnit.MILLISECONDS)
                .thenApplyAsync(monorepo -> ArtifactReport.of(inventory, monorepo.orElse(null)));
    }

    /** Without the count of the monorepo's files. */
    public ArtifactReport report(Job job) {
        return ArtifactReport.of(inventory(job), null);
    }

    private Optional<FileTotals> count(RepoUrl url, String commit, String root) {
        try (Snapshot snapshot = mirrors.open(url, commit, () -> false)) {
            return Optional.of(FileTotals.of(snapshot.tree(), root));
        } catch (IsletException e) {
            LOG.info(
                    "The files of {} at {} can't be counted: {}",
                    url,
                    commit,
                    LogLines.escape(e.problem().message()));
            return Optional.empty();
        }
    }

    public DependencyChains why(Job job, String name) {
        return DependencyChains.of(inventory(job).contents(), name);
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

    public ArtifactDiff diff(Job base, Job job) {
        return ArtifactDiff.between(inventory(base), inventory(job));
    }

    /** @param service this service's URL */
    public ObjectNode sbom(Job job, String service) {
        return Sbom.of(inventory(job), recordOf(job, service));
    }

    public ObjectNode provenance(Job job, String service) {
        return Provenance.of(inventory(job), recordOf(job, service));
    }

    private ArtifactInventory inventory(Job job) {
        return recent.get(job.requireArtifact().inventory(), hash -> jobs.inventory(job));
    }

    private static BuildRecord recordOf(Job job, String service) {
        StoredArtifact artifact = job.requireArtifact();
        String commit = requireNonNull(job.commit());
        return new BuildRecord(
                job.id(),
                job.request().repoUrl().toString(),
                Objects.requireNonNullElse(job.fullRef(), commit),
                commit,
                job.request().toJson().retain("repoUrl", "ref", "target", "options"),
                artifact.fileName(),
                artifact.sha256(),
                service,
                Objects.requireNonNullElse(job.startedAt(), job.createdAt()),
                requireNonNull(job.finishedAt()),
                artifact.image());
    }
}
