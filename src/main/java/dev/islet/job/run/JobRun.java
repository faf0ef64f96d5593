package dev.islet.job.run;

import dev.islet.build.Progress;
import dev.islet.git.RepoUrl;
import dev.islet.isolate.IsolationRequest;
import dev.islet.job.Job;
import dev.islet.job.JobMetrics;
import dev.islet.job.log.LogBuffer;
import dev.islet.job.log.LogLines;
import dev.islet.job.queue.JobClaim;
import dev.islet.job.queue.JobColumns;
import dev.islet.job.result.JobResult;
import dev.islet.net.SecretMask;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.workspace.Subproject;
import java.time.Clock;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** One run of a job on this node: its phase, timings and log, and whether it should stop. */
public final class JobRun implements Progress {

    private static final int RECENT_LINES = 250;
    private static final int QUOTED_LENGTH = 300;

    private final Queue<String> recent = new LinkedBlockingQueue<>();
    private final Queue<Runnable> tidying = new LinkedBlockingQueue<>();
    private final JobClaim claim;
    private final LogBuffer log;
    private final SecretMask secretMask;
    private final JobMetrics metrics;
    private final Map<String, Long> nanosByPhase = new LinkedHashMap<>();
    private final long startedNanos = System.nanoTime();
    private String phase = "fetch";
    private long phaseStartedNanos = startedNanos;
    private Map<String, String> target = Map.of();
    private Runnable beforeSlowWork = () -> {};
    private volatile boolean stopped;

    private volatile @Nullable ResolvedRevision revision;
    private volatile @Nullable JobResult made;

    JobRun(JobClaim claim, LogBuffer log, SecretMask secretMask, JobMetrics metrics, Clock clock) {
        this.claim = claim;
        this.log = log;
        this.secretMask = secretMask;
        this.metrics = metrics;
        Job job = claim.job();
        nanosByPhase.put(
                "queued",
                Duration.between(job.createdAt(), clock.instant()).abs().toNanos());
        job.timings().forEach((name, millis) -> nanosByPhase.put(name, TimeUnit.MILLISECONDS.toNanos(millis)));
        if (claim.run() == 1) {
            metrics.phase("queued", nanosByPhase.getOrDefault("queued", 0L));
        }
    }

    public JobClaim claim() {
        return claim;
    }

    LogBuffer buffer() {
        return log;
    }

    Duration age() {
        return Duration.ofNanos(System.nanoTime() - startedNanos);
    }

    @Override
    public synchronized void phase(String next) {
        long now = System.nanoTime();
        nanosByPhase.merge(phase, now - phaseStartedNanos, Long::sum);
        metrics.phase(phase, now - phaseStartedNanos);
        phase = next;
        phaseStartedNanos = now;
    }

    synchronized String phase() {
        return phase;
    }

    /** The milliseconds of the phases that are over, and the package if it was found. */
    synchronized JobColumns columns() {
        Map<String, Long> millis = new LinkedHashMap<>();
        nanosByPhase.forEach((name, nanos) -> millis.put(name, TimeUnit.NANOSECONDS.toMillis(nanos)));
        JobColumns columns =
                new JobColumns().setJson("timings", JsonMapper.shared().valueToTree(millis));
        target.forEach(columns::set);
        return columns;
    }

    /** So that a job with no artifact is found by its package's name and folder too. */
    public synchronized void found(IsolationRequest request) {
        String dir = request.subproject()
                .map(Subproject::dir)
                .orElse(request.target().dir());
        target = Map.of(
                "package_name",
                request.application().label().replace('\0', '\uFFFD'),
                "package_dir",
                request.workspace().pathOf(dir));
    }

    @Override
    public void log(String line) {
        log.add(LogLines.escape(secretMask.apply(line)));
        recent.add(line.substring(0, Math.min(line.length(), QUOTED_LENGTH)));
        if (recent.size() > RECENT_LINES) {
            recent.poll();
        }
    }

    /** Quoted output and the hint are indented, so that no text of a repository's starts a line. Output that is in the log already isn't repeated. */
    void log(String label, Problem problem) {

        List<String> unseen = problem.quotedOutput()
                .lines()
                .filter(line -> !recent.contains(line.replaceFirst("…$", "")))
                .toList();
        log(label + ": "
                + new Problem(problem.code(), problem.headline(), null, problem.file(), problem.line()).describe());
        unseen.forEach(line -> log("  " + line));
        if (problem.hint() != null) {
            log("  " + problem.hint());
        }
    }

    /** Whose fault a stall would be: the git host's, or that of this repository's scripts and whatever it names. */
    String party() {
        RepoUrl url = claim.job().request().repoUrl();
        return phase().equals("fetch") ? HostQueues.hostOf(url) : url.key();
    }

    public void onSlowWork(Runnable action) {
        beforeSlowWork = action;
    }

    @Override
    public void slowWorkAhead() {
        beforeSlowWork.run();
    }

    @Override
    public boolean cancelled() {
        return stopped;
    }

    public void stop() {
        stopped = true;
    }

    public void throwIfStopped() {
        if (stopped) {
            throw new IsletException(CoreCode.CANCELLED, "The job was cancelled.");
        }
    }

    void resolved(ResolvedRevision resolved) {
        revision = resolved;
    }

    /** A newer job has done what this one was to do. */
    public void superseded() {
        ResolvedRevision own = Objects.requireNonNull(revision);
        revision = new ResolvedRevision(own.commit(), own.ref(), own.resolvedAt(), true);
    }

    public @Nullable ResolvedRevision revision() {
        return revision;
    }

    /** From here on, a failure leaves the job its artifact. */
    public void made(JobResult result) {
        made = result;
    }

    @Nullable
    JobResult made() {
        return made;
    }

    @Override
    public void afterJob(Runnable work) {
        tidying.add(work);
    }

    void tidy() {
        while (!tidying.isEmpty()) {
            tidying.remove().run();
        }
    }
}
