package dev.islet.job.queue;

import static java.util.Objects.requireNonNull;

import com.github.kagkarlsson.scheduler.SchedulerClient;
import com.github.kagkarlsson.scheduler.task.TaskInstance;
import dev.islet.store.ChangeSignals;
import dev.islet.store.Database;
import java.time.Clock;
import java.util.EnumMap;
import java.util.Map;
import org.springframework.stereotype.Component;

/** Hands work to db-scheduler inside the caller's transaction, and wakes the workers after it. */
@Component
final class ScheduledTasks {
    private final Map<WorkerLane, SchedulerClient> clients = new EnumMap<>(WorkerLane.class);
    private final ChangeSignals signals;
    private final Clock clock;

    ScheduledTasks(Database database, ChangeSignals signals, Clock clock) {
        this.signals = signals;
        this.clock = clock;
        for (WorkerLane lane : WorkerLane.values()) {
            clients.put(
                    lane,
                    SchedulerClient.Builder.create(database.forScheduler())
                            .tableName(lane.table())
                            .build());
        }
    }

    void schedule(WorkerLane lane, String jobId) {
        requireNonNull(clients.get(lane))
                .scheduleIfNotExists(new TaskInstance<Void>(lane.id(), jobId), clock.instant());
        signals.publish(lane.id());
    }
}
