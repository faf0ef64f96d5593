package dev.islet.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.job.Job;
import dev.islet.job.JobJson;
import dev.islet.job.JobWatchers;
import dev.islet.job.log.JobLogs;
import dev.islet.store.ChangeSignals;
import java.io.IOException;
import java.util.Iterator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/** A job's changes and log as server-sent events. A stream has a thread only while it writes. */
@Component
final class EventStreams implements AutoCloseable {
    /** Keeps proxies from closing a quiet stream, and shows when a client has gone. */
    private static final long KEEP_ALIVE_SECONDS = 15;

    private final Set<EventStream> open = ConcurrentHashMap.newKeySet();
    private final ExecutorService writers = Executors.newCachedThreadPool(new CustomizableThreadFactory("events-"));
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(new CustomizableThreadFactory("events-timer-"));
    private final JobWatchers watchers;
    private final JobLogs logs;

    @SuppressWarnings("FutureReturnValueIgnored")
    EventStreams(JobWatchers watchers, JobLogs logs) {
        this.watchers = watchers;
        this.logs = logs;
        timer.scheduleWithFixedDelay(
                () -> open.forEach(EventStream::wake), KEEP_ALIVE_SECONDS, KEEP_ALIVE_SECONDS, TimeUnit.SECONDS);
    }

    SseEmitter open(Job job, int lastPiece) {
        EventStream stream = new EventStream(job, lastPiece);
        ChangeSignals.Subscription subscription = watchers.watch(job, stream::wake);
        open.add(stream);
        stream.emitter.onCompletion(() -> {
            subscription.close();
            open.remove(stream);
        });
        stream.wake();
        return stream.emitter;
    }

    @Override
    public void close() {
        timer.shutdownNow();
        writers.shutdownNow();
    }

    private final class EventStream {
        final SseEmitter emitter = new SseEmitter(0L);

        /** Wake-ups that no write has answered yet. It stays above zero once the stream has ended. */
        private final AtomicInteger wakes = new AtomicInteger();

        private final Job job;
        private int lastPiece;
        private String lastState = "";

        EventStream(Job job, int lastPiece) {
            this.job = job;
            this.lastPiece = lastPiece;
        }

        void wake() {
            if (wakes.getAndIncrement() == 0) {
                writers.execute(this::catchUp);
            }
        }

        private void catchUp() {
            try {
                for (int seen = wakes.get(); sendNews(); ) {
                    seen = wakes.addAndGet(-seen);
                    if (seen == 0) {
                        return;
                    }
                }
                emitter.complete();
            } catch (IOException clientHasGone) {
                // The container completes the request.
            } catch (RuntimeException e) {
                // A client reconnects by itself, and says where it was.
                emitter.complete();
            }
        }

        /** False once there can be no more. The job is read first, so that a final state follows all of its log. */
        private boolean sendNews() throws IOException {
            Job now = watchers.refresh(job);
            for (Iterator<JobLogs.Piece> pieces = logs.after(now, lastPiece).iterator(); pieces.hasNext(); ) {
                JobLogs.Piece piece = pieces.next();
                String data = JsonWriter.compact(Json.object().put("text", piece.text()));
                emitter.send(SseEmitter.event()
                        .id(Integer.toString(piece.number()))
                        .name("log")
                        .data(data.getBytes(UTF_8)));
                lastPiece = piece.number();
            }
            String state = JsonWriter.compact(JobJson.of(now));
            emitter.send(
                    state.equals(lastState)
                            ? SseEmitter.event().comment("")
                            : SseEmitter.event().name("job").data(state.getBytes(UTF_8)));
            lastState = state;
            return !now.status().isFinal() && !watchers.isReleased();
        }
    }
}
