package dev.islet.hook;

import java.time.Instant;
import java.util.List;

/**
 * An accepted push whose jobs wait for the list of its commit's packages.
 *
 * @param key the same for a delivery and its retries; the idempotency keys of its jobs start with it
 */
record PendingPush(Hook hook, Instant receivedAt, String event, RefUpdate update, String key) {
    HookDelivery waiting() {
        return delivery(
                HookDelivery.Outcome.PENDING,
                "The push is stored. Its jobs follow once the commit is fetched and its packages are known.",
                List.of());
    }

    HookDelivery delivery(HookDelivery.Outcome outcome, String detail, List<String> jobs) {
        return new HookDelivery(receivedAt, event, update.ref(), update.after(), outcome, detail, jobs);
    }
}
