package dev.islet.job;

import dev.islet.build.RefreshableProgress;
import dev.islet.git.RepoUrl;
import dev.islet.net.Redaction;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import java.time.Clock;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One run of a job on this node: its phase, timings and log, and whether it should stop. */
final class Run implements RefreshableProgress {
    /** Unwinds a job that a quick worker must leave to a build worker. */
    static final class NeedsBuildWorker extends RuntimeException {
        private static final long serialVersionUID = 1L;

        NeedsBuildWorker() {
            super(null, null, false, false);
        }
    }

    private final Claim claim;
    private final LogBuffer log;
    private final Redaction redaction;
    private final JobMetrics metrics;
    private final Map<String, Long> nanosByPhase = new LinkedHashMap<>();
    private final long startedNanos = System.nanoTime();
    private String phase = "fetch";
    private long phaseStartedNanos = startedNanos;
    private volatile boolean stopped;
    private volatile boolean refreshes;
    private volatile @Nullable Revision revision;

    Run(Claim claim, LogBuffer log, Redaction redaction, JobMetrics metrics, Clock clock) {
        this.claim = claim;
        this.log = log;
        this.redaction = redaction;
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

    Claim claim() {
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

    /** The milliseconds of the phases that are over. */
    synchronized Columns timings() {
        Map<String, Long> millis = new LinkedHashMap<>();
        nanosByPhase.forEach((name, nanos) -> millis.put(name, TimeUnit.NANOSECONDS.toMillis(nanos)));
        return new Columns().setJson("timings", JobJson.timings(millis));
    }

    @Override
    public void log(String line) {
        log.add(LogLines.escape(redaction.apply(line)));
    }

    /** The hint is indented, so that no text of a repository's starts a line. */
    void log(String label, Problem problem) {
        log(label + ": "
                + new Problem(problem.code(), problem.message(), null, problem.file(), problem.line()).describe());
        if (problem.hint() != null) {
            log("  " + problem.hint());
        }
    }

    @Override
    public boolean refreshes() {
        return refreshes;
    }

    void refreshes(boolean anew) {
        refreshes = anew;
    }

    /** Whose fault a stall would be: the git host's, or that of whatever this repository names. A script may idle. */
    @Nullable
    String party() {
        RepoUrl url = claim.job().request().repoUrl();
        return switch (phase()) {
            case "fetch" -> HostQueues.hostOf(url);
            case "build", "verify" -> null;
            default -> url.key();
        };
    }

    @Override
    public void slowWorkAhead() {
        if (claim.lane() != Lane.BUILD) {
            throw new NeedsBuildWorker();
        }
    }

    @Override
    public boolean cancelled() {
        return stopped;
    }

    void stop() {
        stopped = true;
    }

    void throwIfStopped() {
        if (stopped) {
            throw new IsletException(CoreCode.CANCELLED, "The job was cancelled.");
        }
    }

    void resolved(Revision resolved) {
        revision = resolved;
    }

    @Nullable
    Revision revision() {
        return revision;
    }
}
