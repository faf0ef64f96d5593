package dev.islet.hook;

import dev.islet.access.Caller;
import dev.islet.api.JsonReplies;
import dev.islet.api.RequestBodies;
import dev.islet.job.JobCode;
import dev.islet.problem.IsletException;
import jakarta.servlet.http.HttpServletRequest;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.http.ResponseEntity;
import org.springframework.util.unit.DataSize;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** The URL that git hosts call. It takes no token: an event proves itself by its signature. */
@RestController
class PushController {
    private static final int SMALL = 512 << 10;
    private static final int WAIT_SECONDS = 8;

    private final HookService hooks;
    private final PushEventHandler pushes;
    private final int limit;
    /** Bodies are held in memory before anything is known of their sender, so large ones take turns. */
    private final Semaphore largeBodies = new Semaphore(1, true);

    PushController(
            HookService hooks, PushEventHandler pushes, @Value("${islet.limits.push-size:25MB}") DataSize limit) {
        this.hooks = hooks;
        this.pushes = pushes;
        this.limit = Math.toIntExact(limit.toBytes());
    }

    @PostMapping("/v1/hooks/{id}/push")
    ResponseEntity<byte[]> push(@PathVariable String id, HttpServletRequest request) {
        Hook hook = hooks.get(Caller.LOCAL, id);
        AtomicBoolean hasTurn = new AtomicBoolean();
        try {
            HookDelivery delivery =
                    pushes.receive(hook, () -> new PushMessage(request::getHeader, read(request, hasTurn)));
            return JsonReplies.json(ResponseEntity.accepted(), delivery.toJson());
        } finally {
            if (hasTurn.get()) {
                largeBodies.release();
            }
        }
    }

    private byte[] read(HttpServletRequest request, AtomicBoolean hasTurn) {
        try {
            requireWithinLimit(request.getContentLengthLong());
            InputStream in = request.getInputStream();
            byte[] body = in.readNBytes(SMALL);
            if (body.length == SMALL) {
                hasTurn.set(largeBodies.tryAcquire(WAIT_SECONDS, TimeUnit.SECONDS));
                if (!hasTurn.get()) {
                    throw busy();
                }
                body = new SequenceInputStream(new ByteArrayInputStream(body), in).readNBytes(limit + 1);
            }
            requireWithinLimit(body.length);
            return body;
        } catch (IOException e) {
            throw new IsletException(JobCode.INVALID_REQUEST, "The push event ended early.", e)
                    .withHint("Deliver it again.");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw busy();
        }
    }

    private void requireWithinLimit(long size) {
        if (size > limit) {
            throw RequestBodies.tooLarge("The push event", limit, "push-size");
        }
    }

    private static IsletException busy() {
        return new IsletException(HookCode.PUSH_BUSY, "Another large push event is being read.")
                .withHint("Deliver it again.");
    }
}
