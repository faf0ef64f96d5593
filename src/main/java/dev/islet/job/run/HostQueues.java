package dev.islet.job.run;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.islet.git.RepoUrl;
import dev.islet.job.JobCode;
import dev.islet.problem.IsletException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;

/** Where a request waits for a git host. Each host has threads and a queue of its own, and none is an HTTP thread. */
@Component
public final class HostQueues {
    private static final int THREADS = 8;
    private static final int LONGEST_QUEUE = 256;
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(1);

    /** Idle threads end by themselves, so a forgotten pool needs no shutdown. */
    private final Cache<String, Executor> pools = Caffeine.newBuilder()
            .executor(Runnable::run)
            .expireAfterAccess(Duration.ofHours(1))
            .build();

    /** The name under which a repository shares its host's fate. A local one shares nobody's. */
    static String hostOf(RepoUrl url) {
        return url.isLocal() ? url.key() : url.place().origin();
    }

    /** Fails with {@code host-busy} if too many wait for this host, or if the turn comes too late. */
    public <T> CompletableFuture<T> ask(RepoUrl url, Supplier<T> question) {
        long askedAt = System.nanoTime();
        try {
            return CompletableFuture.supplyAsync(
                    () -> {
                        if (System.nanoTime() - askedAt > LONGEST_WAIT.toNanos()) {
                            throw busy(url);
                        }
                        return question.get();
                    },
                    pools.get(hostOf(url), host -> newPool()));
        } catch (RejectedExecutionException full) {
            return CompletableFuture.failedFuture(busy(url));
        }
    }

    private static Executor newPool() {
        CustomizableThreadFactory factory = new CustomizableThreadFactory("host-");
        factory.setDaemon(true);
        ThreadPoolExecutor pool = new ThreadPoolExecutor(
                THREADS, THREADS, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(LONGEST_QUEUE), factory);
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }

    private static IsletException busy(RepoUrl url) {
        return new IsletException(JobCode.HOST_BUSY, "Too many requests are waiting for " + hostOf(url) + ".")
                .withHint("Check that the git host answers, and try again shortly.");
    }
}
