package dev.islet.job.callback;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.github.kagkarlsson.scheduler.task.CompletionHandler;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.job.Job;
import dev.islet.job.JobJson;
import dev.islet.job.JobMetrics;
import dev.islet.job.JobSettings;
import dev.islet.job.RequestFields;
import dev.islet.job.queue.JobColumns;
import dev.islet.job.queue.JobTable;
import dev.islet.job.run.FailureExplainer;
import dev.islet.job.run.WorkerPool;
import dev.islet.net.NormalizedUrl;
import dev.islet.net.OutboundHttp;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.store.Database;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.stereotype.Component;
import tools.jackson.databind.node.ObjectNode;

/** Tells a job's {@code callbackUrl} of its end, at least once. The task is stored in one transaction with that end. */
@Component
public record CallbackSender(
        OutboundHttp http,
        CallbackSigner signer,
        JobTable table,
        CallbackOrder order,
        Database database,
        JobMetrics metrics,
        JobSettings settings,
        Clock clock) {
    public static final String PENDING = "pending";

    private static final Logger LOG = LoggerFactory.getLogger(CallbackSender.class);
    private static final Duration LONGEST_DELAY = Duration.ofHours(6);
    private static final Duration NEXT_LOOK = Duration.ofMillis(200);
    private static final int GONE = 410;

    /** @param error null if the receiver took it */
    private record Attempt(@Nullable String error, boolean worthRepeating) {}

    /** Refuses a URL that could never be called. Its text is not repeated, because it may hold a secret. */
    public void check(String url) {
        String hint = "Give one such as https://deploy.example.com/islet.";
        URI uri;
        try {
            uri = new URI(url);
        } catch (URISyntaxException e) {
            throw RequestFields.invalid("callbackUrl", "is no URL: " + e.getReason(), hint);
        }
        if (uri.getHost() == null || !String.valueOf(uri.getScheme()).matches("(?i)https?")) {
            throw RequestFields.invalid("callbackUrl", "is no HTTP or HTTPS URL", hint);
        }
        if (uri.getRawUserInfo() != null) {
            throw RequestFields.invalid(
                    "callbackUrl", "holds credentials", "Leave them out, and check the callback's signature instead.");
        }
        http.policy().require(uri);
    }

    public CompletionHandler<Void> execute(String jobId, WorkerPool pool) {
        Job job = table.find(jobId).orElse(null);
        if (job == null || job.callback() == null) {
            return (execution, task) -> task.remove();
        }
        URI uri = URI.create(requireNonNull(job.request().callbackUrl()));
        String receiver = NormalizedUrl.of(uri).origin();
        if (pool.isSaturatedBy(receiver)) {
            return (execution, task) ->
                    task.reschedule(execution, clock.instant().plus(WorkerPool.PUT_OFF));
        }
        Attempt attempt = pool.watch(() -> receiver, () -> deliver(job, uri)).orElse(null);
        if (attempt == null) {
            return (execution, task) ->
                    task.reschedule(execution, clock.instant().plus(NEXT_LOOK));
        }
        int attempts = job.callback().attempts() + 1;
        boolean again =
                attempt.worthRepeating() && attempts < settings.callbacks().attempts();
        String status = again ? PENDING : attempt.error() == null ? "delivered" : "failed";
        metrics.callback(again ? "retried" : status);
        if (attempt.error() != null) {
            try (MDC.MDCCloseable ignored = MDC.putCloseable("job", jobId)) {
                LOG.warn("Callback attempt {} failed: {}", attempts, attempt.error());
            }
        }
        return (execution, task) -> database.atomically(() -> {
            new JobColumns()
                    .set("callback_status", status)
                    .set("callback_attempts", attempts)
                    .set("callback_error", attempt.error())
                    .update(database.writes(), "id = ?", jobId);
            // The receiver now comes for the artifact.
            table.keepUntil(job, clock.instant().plus(settings.retention().grace()));
            order.endTurn(job);
            if (again) {
                task.reschedule(execution, clock.instant().plus(delayAfter(attempts)));
            } else {
                task.remove();
            }
        });
    }

    private Duration delayAfter(int attempts) {
        double millis = settings.callbacks().retryDelay().toMillis() * Math.pow(3, attempts - 1);
        return Duration.ofMillis((long) Math.min(millis, (double) LONGEST_DELAY.toMillis()));
    }

    /** Empty if it isn't this job's turn. */
    private Optional<Attempt> deliver(Job job, URI uri) {
        boolean superseded;
        try {
            superseded = job.superseded() || order.hasRefMovedOn(job);
        } catch (IsletException e) {
            return Optional.of(new Attempt(
                    "The git host can't tell whether the commit is still the newest. "
                            + e.problem().message(),
                    true));
        }
        return order.takeTurn(job)
                ? Optional.of(post(job, uri, superseded || order.isOvertaken(job)))
                : Optional.empty();
    }

    private Attempt post(Job job, URI uri, boolean superseded) {
        String body = JsonWriter.compact(event(job, superseded));
        Map<String, String> headers = signer.headers(job.request().repoUrl(), "msg_" + job.id(), clock.instant(), body);
        try (var reply = http.post(uri, headers, body.getBytes(UTF_8), () -> false)) {
            return reply.status() / 100 == 2
                    ? new Attempt(null, false)
                    : new Attempt("The receiver answered " + reply.status() + ".", reply.status() != GONE);
        } catch (IOException e) {
            return new Attempt("The receiver can't be reached (" + e.getClass().getSimpleName() + ").", true);
        } catch (RuntimeException e) {
            IsletException failure = FailureExplainer.explain(e);
            return new Attempt(failure.problem().message(), failure.fault() != Fault.POLICY);
        }
    }

    private static ObjectNode event(Job job, boolean superseded) {
        ObjectNode data = JobJson.of(job, superseded);
        data.remove("callback");
        return Json.object()
                .put("type", "job." + job.status().id())
                .put("timestamp", String.valueOf(job.finishedAt()))
                .set("data", data);
    }
}
