package dev.islet.job.run;

import static java.util.Objects.requireNonNull;

import dev.islet.job.JobMetrics;
import dev.islet.job.log.JobLogs;
import dev.islet.job.queue.JobColumns;
import dev.islet.job.queue.JobQueue;
import dev.islet.store.ChangeSignals;
import dev.islet.store.Database;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/**
 * The runs on this node. Their phases and logs are stored a few times a second, so a quick job writes only its end.
 * A run is stopped when its claim lapses.
 */
@Component
final class LiveRuns {
    static final Duration REPORT_INTERVAL = Duration.ofMillis(200);

    private static final Logger LOG = LoggerFactory.getLogger(LiveRuns.class);

    private final Map<JobRun, Reporter> reporters = new ConcurrentHashMap<>();
    private final JobQueue queue;
    private final JobLogs logs;
    private final Database database;
    private final ChangeSignals signals;
    private volatile boolean stopping;

    LiveRuns(JobQueue queue, JobLogs logs, Database database, ChangeSignals signals, JobMetrics metrics) {
        this.queue = queue;
        this.logs = logs;
        this.database = database;
        this.signals = signals;
        metrics.watchRunning(reporters.keySet());
    }

    void begin(JobRun run) {
        reporters.put(run, new Reporter(run));
        if (stopping) {
            run.stop();
        }
    }

    /** Writes the rest of the log in one transaction with the run's end. */
    void end(JobRun run, Runnable settle) {
        try {
            requireNonNull(reporters.get(run)).end(settle);
        } finally {
            reporters.remove(run);
        }
    }

    void report() {
        for (Reporter reporter : reporters.values()) {
            try {
                reporter.report();
            } catch (RuntimeException e) {
                LOG.debug("Progress will be stored later", e);
            }
        }
    }

    boolean isIdle() {
        return reporters.isEmpty();
    }

    /** Also stops the runs that a scheduler had fetched and begins later. */
    void stopAll() {
        stopping = true;
        reporters.keySet().forEach(JobRun::stop);
    }

    private final class Reporter {
        private final JobRun run;
        private final String jobId;
        private final ChangeSignals.Subscription subscription;
        /** True at first, because a cancel may have come before the subscription. */
        private volatile boolean signalled = true;

        private String storedPhase = "";
        private boolean ended;

        Reporter(JobRun run) {
            this.run = run;
            this.jobId = run.claim().job().id();
            this.subscription = signals.subscribe(jobId, () -> signalled = true);
        }

        synchronized void report() {
            if (ended || run.age().compareTo(REPORT_INTERVAL) < 0) {
                return;
            }
            if (signalled) {
                signalled = false;
                if (!queue.holds(run.claim())) {
                    run.stop();
                }
            }
            String phase = run.phase();
            String lines = run.buffer().unsent();
            if (!lines.isEmpty() || !phase.equals(storedPhase)) {
                JobColumns progress = run.columns().set("phase", phase);
                ResolvedRevision revision = run.revision();
                progress.set("commit_id", revision == null ? null : revision.commit());
                database.atomically(() -> {
                    queue.report(run.claim(), progress);
                    logs.append(jobId, lines);
                });
                run.buffer().markSent(lines);
                storedPhase = phase;
            }
        }

        synchronized void end(Runnable settle) {
            ended = true;
            subscription.close();
            run.phase("done");
            run.buffer().finish();
            database.atomically(() -> {
                settle.run();
                logs.append(jobId, run.buffer().unsent());
            });
        }
    }
}
