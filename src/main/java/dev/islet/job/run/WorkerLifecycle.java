package dev.islet.job.run;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.SchedulerName;
import com.github.kagkarlsson.scheduler.task.CompletionHandler;
import com.github.kagkarlsson.scheduler.task.Task;
import dev.islet.job.JobSettings;
import dev.islet.job.JobWatchers;
import dev.islet.job.callback.CallbackSender;
import dev.islet.job.queue.WorkerLane;
import dev.islet.job.retention.RetentionSweep;
import dev.islet.store.ChangeSignals;
import dev.islet.store.Database;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.scheduling.support.DelegatingErrorHandlingRunnable;
import org.springframework.stereotype.Component;

/** Starts and drains this node's background work. It stops before the web server, so waiting requests get answers. */
@Component
final class WorkerLifecycle implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(WorkerLifecycle.class);

    /** Only retries wait for it: new work wakes the workers by a signal. */
    private static final Duration POLLING = Duration.ofMillis(500);

    private static final Duration STALL_CHECK = Duration.ofMillis(100);
    private static final Duration STOP_WAIT = Duration.ofSeconds(5);
    private static final int MISSED_HEARTBEATS = 4;

    private final Map<WorkerLane, Scheduler> schedulers = new EnumMap<>(WorkerLane.class);
    private final List<WorkerPool> pools = new ArrayList<>();
    private final ScheduledExecutorService timers =
            Executors.newScheduledThreadPool(3, new CustomizableThreadFactory("timer-"));
    private final Database database;
    private final ChangeSignals signals;
    private final LiveRuns live;
    private final RetentionSweep retention;
    private final JobWatchers watchers;
    private final JobSettings settings;
    private volatile boolean running;

    WorkerLifecycle(
            Database database,
            ChangeSignals signals,
            JobRunner runner,
            CallbackSender callbacks,
            LiveRuns live,
            RetentionSweep retention,
            JobWatchers watchers,
            JobSettings settings) {
        this.database = database;
        this.signals = signals;
        this.live = live;
        this.retention = retention;
        this.watchers = watchers;
        this.settings = settings;
        add(WorkerLane.QUICK, settings.jobs().workers(), (id, pool) -> runner.execute(id, WorkerLane.QUICK, pool));
        add(WorkerLane.BUILD, settings.jobs().buildWorkers(), (id, pool) -> runner.execute(id, WorkerLane.BUILD, pool));
        add(WorkerLane.CALLBACK, settings.callbacks().workers(), callbacks::execute);
    }

    private void add(WorkerLane lane, int threads, BiFunction<String, WorkerPool, CompletionHandler<Void>> handler) {
        WorkerPool pool = new WorkerPool(lane, threads);
        pools.add(pool);
        Task<Void> task = com.github.kagkarlsson.scheduler.task.helper.Tasks.custom(lane.id(), Void.class)
                .onDeadExecutionRevive()
                .onFailure((execution, operations) -> operations.reschedule(
                        execution, execution.getTimeDone().plus(settings.jobs().retryDelay())))
                .execute((instance, context) -> handler.apply(instance.getId(), pool));
        schedulers.put(
                lane,
                Scheduler.create(database.forScheduler(), task)
                        .tableName(lane.table())
                        // The default name asks DNS for this host's, which can take seconds.
                        .schedulerName(new SchedulerName.Fixed(
                                "pid-" + ProcessHandle.current().pid()))
                        .threads(threads)
                        .executorService(pool.executor())
                        .pollingInterval(POLLING)
                        .heartbeatInterval(settings.jobs().heartbeat())
                        .missedHeartbeatsLimit(MISSED_HEARTBEATS)
                        .shutdownMaxWait(STOP_WAIT)
                        .build());
    }

    @Override
    public void start() {
        schedulers.forEach((lane, scheduler) -> {
            if (!database.isShared()) {
                // No other node exists, so whatever is picked was picked by a process that died.
                database.update("update " + lane.table() + " set picked = false, version = version + 1 where picked");
            }
            signals.subscribe(lane.id(), scheduler::triggerCheckForDueExecutions);
            scheduler.start();
        });
        repeat(live::report, LiveRuns.REPORT_INTERVAL);
        repeat(() -> pools.forEach(WorkerPool::adjust), STALL_CHECK);
        repeat(retention::sweep, settings.retention().interval());
        running = true;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nothing is thrown.
    private void repeat(Runnable action, Duration interval) {
        // A failure that escaped, as when the heap is full for a moment, would silently end the repeats.
        Runnable guarded = new DelegatingErrorHandlingRunnable(
                action, failure -> LOG.error("A recurring task failed, and will run again", failure));
        timers.scheduleWithFixedDelay(guarded, interval.toMillis(), interval.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Takes no more work, lets running jobs end for a while, and gives the rest back to the queue. */
    @Override
    public void stop() {
        schedulers.values().forEach(Scheduler::pause);
        if (!live.isIdle()) {
            LOG.info(
                    "Waiting up to {} s for running jobs",
                    settings.jobs().drain().toSeconds());
        }
        long deadline = System.nanoTime() + settings.jobs().drain().toNanos();
        while (!live.isIdle() && deadline - System.nanoTime() > 0) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
        }
        live.stopAll();
        schedulers.values().forEach(Scheduler::stop);
        timers.shutdownNow();
        watchers.releaseAll();
        running = false;
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}
