package dev.islet.api;

import dev.islet.job.Job;
import dev.islet.job.JobWatchers;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.async.DeferredResult;

/** Holds a request until its job ends, without holding a thread. */
@Component
record JobWaiter(JobWatchers watchers) {
    private static final Pattern WAIT = Pattern.compile("(?i)(?:^|,)\\s*wait\\s*=\\s*\"?(\\d+)");
    private static final int LONGEST_SECONDS = 3600;

    /** The seconds of "Prefer: wait=N" (RFC 7240), or 0. A preference that can't be understood is ignored. */
    static int preferredSeconds(HttpServletRequest request) {
        Matcher matcher = WAIT.matcher(String.join(",", Collections.list(request.getHeaders("Prefer"))));
        return matcher.find() ? (int) Math.min(Double.parseDouble(matcher.group(1)), LONGEST_SECONDS) : 0;
    }

    /** The reply, or a promise of it. The reply itself saves Spring a second pass through the filters. */
    Object upTo(int seconds, Job job, Function<Job, ResponseEntity<?>> reply) {
        return seconds == 0 ? reply.apply(job) : defer(TimeUnit.SECONDS.toMillis(seconds), job, reply);
    }

    Object untilEnded(Job job, Function<Job, ResponseEntity<?>> reply) {
        return defer(0, job, reply);
    }

    /** @param millis 0 for no limit */
    @SuppressWarnings("FutureReturnValueIgnored")
    private Object defer(long millis, Job job, Function<Job, ResponseEntity<?>> reply) {
        if (job.status().isFinal()) {
            return reply.apply(job);
        }
        DeferredResult<ResponseEntity<?>> result = new DeferredResult<>(millis);
        CompletableFuture<Job> ended = watchers.whenEnded(job);
        ended.whenComplete((last, failure) -> {
            if (failure == null) {
                answer(result, () -> reply.apply(last));
            } else if (!ended.isCancelled()) {
                result.setErrorResult(failure);
            }
        });
        result.onTimeout(() -> answer(result, () -> reply.apply(watchers.refresh(job))));
        result.onCompletion(() -> ended.cancel(false));
        return result;
    }

    private static void answer(DeferredResult<ResponseEntity<?>> result, Supplier<ResponseEntity<?>> reply) {
        try {
            result.setResult(reply.get());
        } catch (RuntimeException e) {
            result.setErrorResult(e);
        }
    }
}
