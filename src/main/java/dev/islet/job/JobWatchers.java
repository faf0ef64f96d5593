package dev.islet.job;

import dev.islet.job.queue.JobTable;
import dev.islet.store.ChangeSignals;
import java.util.concurrent.CompletableFuture;
import org.springframework.stereotype.Component;

/** Tells those who wait for a job when it changes. They hold no thread and ask nothing in between. */
@Component
public final class JobWatchers {
    private final ChangeSignals signals;
    private final JobTable table;
    private volatile boolean released;

    JobWatchers(ChangeSignals signals, JobTable table) {
        this.signals = signals;
        this.table = table;
    }

    /** Runs a brief listener whenever the job or its log may have changed, and when this node shuts down. */
    public ChangeSignals.Subscription watch(Job job, Runnable listener) {
        return signals.subscribe(job.id(), listener);
    }

    /** The job as it stands now; as it was given if retention has removed it since. */
    public Job refresh(Job job) {
        return table.find(job.id()).orElse(job);
    }

    /** Whether this node is shutting down, so that nobody should wait any longer. */
    public boolean isReleased() {
        return released;
    }

    /** Completes with the ended job, or with the job as it stands at shutdown. Cancel it to stop waiting. */
    @SuppressWarnings("FutureReturnValueIgnored")
    public CompletableFuture<Job> whenEnded(Job job) {
        CompletableFuture<Job> ended = new CompletableFuture<>();
        Runnable check = () -> {
            try {
                Job now = refresh(job);
                if (now.status().isFinal() || released) {
                    ended.complete(now);
                }
            } catch (RuntimeException e) {
                ended.completeExceptionally(e);
            }
        };
        ChangeSignals.Subscription subscription = watch(job, check);
        ended.whenComplete((result, failure) -> subscription.close());
        check.run();
        return ended;
    }

    public void releaseAll() {
        released = true;
        signals.wakeAll();
    }
}
