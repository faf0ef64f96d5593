package dev.islet.hook;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.islet.hook.HookDelivery.Outcome;
import dev.islet.problem.IsletException;
import dev.islet.source.Sha256;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Turns a git host's events into jobs, and keeps a record of each. */
@Service
record PushEventHandler(HookService hooks, HookTable table, PushJobs jobs, PushExpander expander, Clock clock) {
    /** Git hosts give up after about ten seconds. */
    private static final Duration ANSWER_WITHIN = Duration.ofSeconds(4);

    HookDelivery receive(Hook hook, Supplier<PushMessage> reading) {
        long deadline = System.nanoTime() + ANSWER_WITHIN.toNanos();
        String event = "unverified";
        try {
            PushMessage message = reading.get();
            if (message.isUnsignedBitbucketPing()) {
                HookDelivery delivery = ignored(
                        message, "The URL is right. This test has no signature, so only a push will check the secret.");
                table.recordAmongRefusals(hook, delivery);
                return delivery;
            }
            if (!hooks.secretOf(hook).vouchesFor(message, clock.instant())) {
                throw new IsletException(
                                HookCode.INVALID_SIGNATURE,
                                "The event's signature is missing or doesn't fit this hook's secret.")
                        .withHint("Enter the secret that was shown when the hook was made; in Azure DevOps, as the"
                                + " Basic authentication password. If it is lost, make a new hook.");
            }
            event = message.event();
            return HookDelivery.summary(act(hook, message, deadline));
        } catch (IsletException e) {
            table.recordAmongRefusals(
                    hook,
                    new HookDelivery(
                            clock.instant(), event, null, null, Outcome.REFUSED, HookDelivery.explain(e), List.of()));
            throw e;
        }
    }

    /** One recorded delivery for each watched ref, and one for all that starts nothing. */
    private List<HookDelivery> act(Hook hook, PushMessage message, long deadline) {
        if (message.isPing()) {
            return List.of(recorded(hook, ignored(message, "The hook is set up correctly.")));
        }
        List<RefUpdate> updates = message.updates();
        if (updates.isEmpty()) {
            return List.of(recorded(hook, ignored(message, "Only pushes of a branch or tag start jobs.")));
        }
        List<RefUpdate> watched = new ArrayList<>();
        List<RefUpdate> others = new ArrayList<>();
        for (RefUpdate update : updates) {
            (!update.isDeletion() && hook.request().watches(update.ref()) ? watched : others).add(update);
        }
        List<HookDelivery> deliveries = new ArrayList<>();
        if (!others.isEmpty()) {
            deliveries.add(recorded(hook, passedOver(message, others)));
        }
        if (new TargetPatterns(hook.request().targets()).needsPackages()) {
            deliveries.addAll(storeAndExpand(hook, message, watched, deadline));
            return deliveries;
        }
        for (RefUpdate update : watched) {
            PushJobs.Stored stored = jobs.submit(hook, update, hook.request().targets(), message.deliveryId());
            deliveries.add(recorded(
                    hook,
                    delivery(message, update.ref(), update.after(), stored.outcome(), stored.detail(), stored.ids())));
        }
        return deliveries;
    }

    /** Most fetches are quick, and the host's log of deliveries then shows the jobs, or why there are none. */
    private List<HookDelivery> storeAndExpand(Hook hook, PushMessage message, List<RefUpdate> updates, long deadline) {
        String id = Objects.requireNonNullElseGet(
                message.deliveryId(), () -> UUID.randomUUID().toString());
        List<PendingPush> pushes = updates.stream()
                .map(update -> new PendingPush(
                        hook,
                        clock.instant(),
                        message.event(),
                        update,
                        Sha256.of(String.join("\n", hook.id(), id, update.ref(), update.after()))))
                .toList();
        table.addPending(pushes);
        List<CompletableFuture<HookDelivery>> answers = pushes.stream()
                .map(push -> expander.expand(push)
                        .copy()
                        .completeOnTimeout(push.waiting(), deadline - System.nanoTime(), NANOSECONDS))
                .toList();
        return answers.stream().map(CompletableFuture::join).toList();
    }

    private HookDelivery passedOver(PushMessage message, List<RefUpdate> updates) {
        if (updates.size() > 1) {
            List<String> refs = updates.stream().map(RefUpdate::ref).toList();
            return ignored(
                    message,
                    "These refs were deleted, or match no pattern of the hook: " + HookDelivery.firstFew(refs, ", ")
                            + ".");
        }
        RefUpdate update = updates.get(0);
        if (update.isDeletion()) {
            return delivery(message, update.ref(), null, Outcome.IGNORED, "The ref was deleted.", List.of());
        }
        String detail = update.ref().startsWith("refs/tags/")
                ? "No pattern of the hook matches; one for tags starts with refs/tags/."
                : "No pattern of the hook matches.";
        return delivery(message, update.ref(), update.after(), Outcome.IGNORED, detail, List.of());
    }

    private HookDelivery recorded(Hook hook, HookDelivery delivery) {
        table.record(hook, delivery);
        return delivery;
    }

    private HookDelivery ignored(PushMessage message, String detail) {
        return delivery(message, null, null, Outcome.IGNORED, detail, List.of());
    }

    private HookDelivery delivery(
            PushMessage message,
            @Nullable String ref,
            @Nullable String commit,
            Outcome outcome,
            String detail,
            List<String> started) {
        return new HookDelivery(clock.instant(), message.event(), ref, commit, outcome, detail, started);
    }
}
