package dev.islet.hook;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.islet.access.Caller;
import dev.islet.hook.HookDelivery.Outcome;
import dev.islet.job.JobCode;
import dev.islet.job.JobSettings;
import dev.islet.job.PackageLister;
import dev.islet.job.run.FailureExplainer;
import dev.islet.job.run.HostQueues;
import dev.islet.net.SecretMask;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;

/**
 * Turns pending pushes into jobs, away from the request, since that takes a fetch. No node claims a push: its jobs have
 * idempotency keys, so two nodes that both take it up store them once.
 */
@Component
@SuppressWarnings("FutureReturnValueIgnored") // A push whose attempt is lost is still stored, and a sweep finds it.
final class PushExpander implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(PushExpander.class);
    private static final Duration SWEEP_INTERVAL = Duration.ofSeconds(30);
    private static final Duration LONGEST_DELAY = Duration.ofMinutes(1);
    private static final Duration PATIENCE = Duration.ofDays(1);

    private final Map<String, CompletableFuture<HookDelivery>> underWay = new ConcurrentHashMap<>();
    private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(
            1, new CustomizableThreadFactory("hooks-"), new ThreadPoolExecutor.DiscardPolicy());
    private final HookTable table;
    private final PushJobs jobs;
    private final PackageLister packages;
    private final HostQueues hosts;
    private final SecretMask secretMask;
    private final Duration firstDelay;
    private final Clock clock;
    private volatile boolean running;

    PushExpander(
            HookTable table,
            PushJobs jobs,
            PackageLister packages,
            HostQueues hosts,
            SecretMask secretMask,
            JobSettings settings,
            Clock clock) {
        this.table = table;
        this.jobs = jobs;
        this.packages = packages;
        this.hosts = hosts;
        this.secretMask = secretMask;
        this.firstDelay = settings.jobs().retryDelay();
        this.clock = clock;
    }

    /** Takes up a stored push. The future holds what came of the first attempt, after which it may still be pending. */
    CompletableFuture<HookDelivery> expand(PendingPush push) {
        CompletableFuture<HookDelivery> first = new CompletableFuture<>();
        CompletableFuture<HookDelivery> earlier = underWay.putIfAbsent(push.key(), first);
        if (earlier != null) {
            return earlier;
        }
        attempt(push, firstDelay, first);
        return first;
    }

    private void attempt(PendingPush push, Duration nextDelay, CompletableFuture<HookDelivery> first) {
        hosts.ask(push.hook().request().repoUrl(), () -> storeJobs(push))
                .exceptionally(failure -> afterFailure(push, failure))
                .thenApply(delivery -> {
                    table.update(push, delivery);
                    return delivery;
                })
                .whenComplete((delivery, failure) -> {
                    if (failure == null && delivery.outcome() == Outcome.PENDING) {
                        Duration doubled = nextDelay.multipliedBy(2);
                        Duration later = doubled.compareTo(LONGEST_DELAY) < 0 ? doubled : LONGEST_DELAY;
                        timer.schedule(() -> attempt(push, later, first), nextDelay.toMillis(), MILLISECONDS);
                    } else {
                        underWay.remove(push.key());
                    }
                    if (failure != null && running) {
                        LOG.warn(
                                "A push to hook {} stays pending: {}",
                                push.hook().id(),
                                failure.toString());
                    }
                    first.complete(failure == null ? delivery : push.waiting());
                });
    }

    private HookDelivery storeJobs(PendingPush push) {
        if (!table.isPending(push)) {
            return handledMeanwhile(push);
        }
        HookRequest request = push.hook().request();
        PackageLister.Listing listing =
                packages.list(Caller.LOCAL, request.repoUrl(), push.update().after());
        // Asked again, since the fetch may have taken minutes.
        if (!table.isPending(push)) {
            return handledMeanwhile(push);
        }
        TargetPatterns.Expansion expansion = new TargetPatterns(request.targets()).expand(listing.packages());
        String remarks = String.join(" ", expansion.remarks());
        if (expansion.targets().isEmpty()) {
            return push.delivery(Outcome.IGNORED, remarks, List.of());
        }
        PushJobs.Stored stored = jobs.submit(push.hook(), push.update(), expansion.targets(), push.key());
        return push.delivery(stored.outcome(), (stored.detail() + " " + remarks).strip(), stored.ids());
    }

    private static HookDelivery handledMeanwhile(PendingPush push) {
        return push.delivery(
                Outcome.REPEATED, "Another node has handled the push, or its hook was deleted.", List.of());
    }

    private HookDelivery afterFailure(PendingPush push, Throwable thrown) {
        if (!running) {
            // The shutdown may be the cause.
            return push.waiting();
        }
        IsletException failure = FailureExplainer.explain(thrown);
        if (mayPass(failure) && clock.instant().isBefore(push.receivedAt().plus(PATIENCE))) {
            String cause = secretMask.apply(failure.problem().message());
            return push.delivery(Outcome.PENDING, "The push is stored, and will be tried again. " + cause, List.of());
        }
        String cause = secretMask.apply(HookDelivery.explain(failure));
        LOG.warn(
                "A push to hook {} was given up: {}",
                push.hook().id(),
                failure.problem().code());
        return push.delivery(
                Outcome.REFUSED,
                "The globs in targets gave no jobs. " + cause + " Then deliver the event again, or push anew.",
                submitPlainTargets(push));
    }

    /** They need no list of packages, and their failure reaches the hook's callback. */
    private List<String> submitPlainTargets(PendingPush push) {
        List<String> plain = new TargetPatterns(push.hook().request().targets()).plain();
        try {
            return table.isPending(push)
                    ? jobs.submit(push.hook(), push.update(), plain, push.key()).ids()
                    : List.of();
        } catch (IsletException e) {
            if (mayPass(e)) {
                throw e;
            }
            return List.of();
        }
    }

    private static boolean mayPass(IsletException failure) {
        return failure.fault() == Fault.UPSTREAM
                || failure.fault() == Fault.UNAVAILABLE
                || failure.is(JobCode.QUEUE_FULL);
    }

    /** Finds what this node left when it stopped, and what another has left or is slow with. */
    private void sweep() {
        try {
            table.pending().forEach(this::expand);
        } catch (RuntimeException | Error e) {
            // One that escaped would silently end the sweeps.
            LOG.warn("Pending pushes weren't looked for this time: {}", e.toString());
        }
    }

    @Override
    public void start() {
        running = true;
        timer.scheduleWithFixedDelay(this::sweep, 0, SWEEP_INTERVAL.toMillis(), MILLISECONDS);
    }

    @Override
    public void stop() {
        running = false;
        timer.shutdownNow();
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}
