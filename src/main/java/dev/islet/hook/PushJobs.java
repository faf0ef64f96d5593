package dev.islet.hook;

import dev.islet.job.JobRequest;
import dev.islet.job.JobService;
import dev.islet.job.JobSubmitter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Stores the jobs of one pushed ref. */
@Component
record PushJobs(JobService jobs, HookTable table) {
    /** @param repeated whether a recent delivery has the same jobs */
    record Stored(List<String> ids, boolean repeated) {
        HookDelivery.Outcome outcome() {
            return repeated ? HookDelivery.Outcome.REPEATED : HookDelivery.Outcome.ACCEPTED;
        }

        String detail() {
            return repeated ? "This event was delivered before." : "One job was stored for each target.";
        }
    }

    /** Each job has its own idempotency key, so a redelivery also completes a delivery that broke off halfway. */
    Stored submit(Hook hook, RefUpdate update, List<String> targets, @Nullable String deliveryId) {
        HookRequest wanted = hook.request();
        List<String> ids = new ArrayList<>();
        for (String target : targets) {
            JobRequest request = new JobRequest(
                    wanted.repoUrl(),
                    update.ref(),
                    target,
                    wanted.options(),
                    null,
                    wanted.callbackUrl(),
                    update.after(),
                    null);
            String key =
                    deliveryId == null ? null : String.join("\n", deliveryId, update.ref(), update.after(), target);
            ids.add(jobs.submit(request, new JobSubmitter("hook " + hook.id(), key))
                    .id());
        }
        return new Stored(
                ids,
                table.deliveries(hook).stream()
                        .anyMatch(earlier -> earlier.jobs().equals(ids)));
    }
}
