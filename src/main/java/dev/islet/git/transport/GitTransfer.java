package dev.islet.git.transport;

import dev.islet.git.GitSettings;
import dev.islet.git.RepoUrl;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One exchange with a repository, held to the limits of size and time. Another thread may break it off. */
public final class GitTransfer {
    private final RepoUrl url;
    private final GitSettings settings;
    private volatile long startedAt = System.nanoTime();
    private volatile boolean waiting;
    private volatile @Nullable IsletException stoppedBy;
    private volatile Runnable abort = () -> {};
    private long bytes;

    public GitTransfer(RepoUrl url, GitSettings settings) {
        this.url = url;
        this.settings = settings;
    }

    /** Waiting for a turn is not part of the transfer's time. */
    public void awaitTurn(Runnable wait) {
        waiting = true;
        wait.run();
        startedAt = System.nanoTime();
        waiting = false;
    }

    /** Names what ends a read that is blocked just now. */
    void abortWith(Runnable action) {
        abort = action;
        if (isStopped()) {
            action.run();
        }
    }

    void pause(Duration time) {
        CompletableFuture<Boolean> over = new CompletableFuture<>();
        abortWith(() -> over.complete(false));
        over.completeOnTimeout(true, time.toMillis(), TimeUnit.MILLISECONDS).join();
        check();
    }

    public void count(long more) {
        bytes += more;
        if (bytes > settings.fetchSize()) {
            throw Limits.exceeded("The fetch from " + url, Limits.bytes(settings.fetchSize()), "fetch-size");
        }
        check();
    }

    public long bytes() {
        return bytes;
    }

    /** Throws the reason for which the transfer was stopped, if it was. */
    public void check() {
        IsletException reason = stoppedBy;
        if (reason != null) {
            throw reason;
        }
    }

    boolean isStopped() {
        return stoppedBy != null;
    }

    void stop(IsletException reason) {
        stoppedBy = reason;
        abort.run();
    }

    void stopIfOverdue() {
        Duration limit = settings.fetchTime();
        if (!waiting && System.nanoTime() - startedAt > limit.toNanos()) {
            String time = limit.toMillis() % 60_000 == 0
                    ? limit.toMinutes() + " min"
                    : limit.toMillis() % 1000 == 0 ? limit.toSeconds() + " s" : limit.toMillis() + " ms";
            stop(Limits.exceeded("The fetch from " + url, time, "fetch-time"));
        }
    }
}
