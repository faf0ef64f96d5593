package dev.islet.hook;

import dev.islet.hook.HookDelivery.Outcome;
import dev.islet.job.JobRequest;
import dev.islet.job.JobService;
import dev.islet.job.JobSubmitter;
import dev.islet.problem.IsletException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Turns a git host's events into jobs, and keeps a record of each. */
@Service
record PushEventHandler(HookService hooks, HookTable table, JobService jobs, Clock clock) {
    HookDelivery receive(Hook hook, Supplier<PushMessage> reading) {
        String event = "unverified";
        HookDelivery delivery;
        try {
            PushMessage message = reading.get();
            if (!hooks.secretOf(hook).vouchesFor(message, clock.instant())) {
                throw new IsletException(
                                HookCode.INVALID_SIGNATURE,
                                "The event's signature is missing or doesn't fit this hook's secret.")
                        .withHint(
                                "Enter the secret that was shown when the hook was made. If it is lost, make a new hook.");
            }
            event = message.event();
            delivery = act(hook, message);
        } catch (IsletException e) {
            table.record(
                    hook,
                    new HookDelivery(
                            clock.instant(),
                            event,
                            null,
                            null,
                            Outcome.REFUSED,
                            e.problem().message(),
                            List.of()));
            throw e;
        }
        table.record(hook, delivery);
        return delivery;
    }

    private HookDelivery act(Hook hook, PushMessage message) {
        if (!message.isPush()) {
            String detail =
                    message.event().equals("ping") ? "The hook is set up correctly." : "Only pushes start jobs.";
            return new HookDelivery(clock.instant(), message.event(), null, null, Outcome.IGNORED, detail, List.of());
        }
        PushMessage.Push push = message.push();
        if (push.isDeletion()) {
            return delivery(message, push, Outcome.IGNORED, "The ref was deleted.", List.of());
        }
        if (!hook.request().watches(push.ref())) {
            String detail = push.ref().startsWith("refs/tags/")
                    ? "No pattern of the hook matches; one for tags starts with refs/tags/."
                    : "No pattern of the hook matches.";
            return delivery(message, push, Outcome.IGNORED, detail, List.of());
        }
        List<String> started = submit(hook, push, message.deliveryId());
        return table.deliveries(hook).stream()
                        .anyMatch(earlier -> earlier.jobs().equals(started))
                ? delivery(message, push, Outcome.REPEATED, "This event was delivered before.", started)
                : delivery(message, push, Outcome.ACCEPTED, "One job was stored for each target.", started);
    }

    /** Each job has its own idempotency key, so a redelivery also completes a delivery that broke off halfway. */
    private List<String> submit(Hook hook, PushMessage.Push push, @Nullable String deliveryId) {
        HookRequest wanted = hook.request();
        List<String> ids = new ArrayList<>();
        for (String target : wanted.targets()) {
            JobRequest request = new JobRequest(
                    wanted.repoUrl(), push.ref(), target, wanted.options(), null, wanted.callbackUrl(), push.after());
            String key = deliveryId == null ? null : String.join("\n", deliveryId, push.ref(), push.after(), target);
            ids.add(jobs.submit(request, new JobSubmitter("hook " + hook.id(), key))
                    .id());
        }
        return ids;
    }

    private HookDelivery delivery(
            PushMessage message, PushMessage.Push push, Outcome outcome, String detail, List<String> started) {
        return new HookDelivery(
                clock.instant(),
                message.event(),
                push.ref(),
                push.isDeletion() ? null : push.after(),
                outcome,
                detail,
                started);
    }
}
