package dev.islet.git.transport;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import com.github.benmanes.caffeine.cache.RemovalCause;
import dev.islet.git.GitCounter;
import dev.islet.git.GitSettings;
import dev.islet.git.RepoUrl;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** The repositories in use, with their kept connections, the look-ups of refs that callers share, and the counters. */
public final class RemotePool implements AutoCloseable {
    private final GitSettings settings;
    private final Map<GitCounter, Long> totals = new ConcurrentHashMap<>();
    private final GitHostClient http;
    private final LoadingCache<RepoUrl, GitRemote> remotes;
    // Unbounded, so that transfers from a silent host never keep another host's from starting.
    private final ExecutorService threads = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "islet-git");
        thread.setDaemon(true);
        return thread;
    });

    // Keys hold typed credentials, so nobody rides on another's.
    private final SharedTransfers<Map.Entry<RepoUrl, List<String>>, RefCheck> refChecks =
            new SharedTransfers<>(threads);
    private final Cache<Map.Entry<RepoUrl, List<String>>, RefCheck> lastChecks = Caffeine.newBuilder()
            .expireAfterWrite(Duration.ofSeconds(10))
            .maximumWeight(50_000)
            .weigher((Map.Entry<RepoUrl, List<String>> key, RefCheck check) ->
                    check.refs().size() + 1)
            .executor(Runnable::run)
            .build();

    public RemotePool(GitSettings settings) {
        this.settings = settings;
        this.http = new GitHostClient(settings);
        this.remotes = Caffeine.newBuilder()
                .maximumSize(2000)
                .expireAfterAccess(settings.fetchTime().plusMinutes(20))
                .removalListener((@Nullable RepoUrl url, @Nullable GitRemote remote, RemovalCause cause) -> {
                    if (remote != null) {
                        remote.close();
                    }
                })
                .build(this::connect);
    }

    private GitRemote connect(RepoUrl url) {
        if (url.isLocal()) {
            return new LocalRemote(url);
        }
        RepoUrl.Ssh ssh = url.ssh();
        return ssh == null ? new HttpRemote(url, settings, http) : new SshRemote(url, ssh, settings);
    }

    public GitRemote get(RepoUrl url) {
        return remotes.get(url);
    }

    public GitHostClient http() {
        return http;
    }

    public Executor threads() {
        return threads;
    }

    public void count(GitCounter counter, long amount) {
        totals.merge(counter, amount, Long::sum);
    }

    public long total(GitCounter counter) {
        return totals.getOrDefault(counter, 0L);
    }

    /** The refs as they are at some moment after this call began. */
    public List<RemoteRef> list(RepoUrl url, List<String> prefixes, BooleanSupplier cancelled) {
        return check(url, prefixes, System.nanoTime(), cancelled).refs();
    }

    /** Any check will do that began after this {@link System#nanoTime}, even one that is over. */
    public RefCheck check(RepoUrl url, List<String> prefixes, long askedAt, BooleanSupplier cancelled) {
        Map.Entry<RepoUrl, List<String>> key = Map.entry(url, prefixes);
        LongPredicate recentEnough = began -> began - askedAt > 0;
        RefCheck last = lastChecks.getIfPresent(key);
        if (last != null && recentEnough.test(last.beganNanos())) {
            return last;
        }
        return refChecks.await(
                key,
                recentEnough,
                new GitTransfer(url, settings),
                transfer -> {
                    count(GitCounter.REF_CHECKS, 1);
                    RefCheck check = new RefCheck(
                            System.nanoTime(), Instant.now(), remotes.get(url).list(prefixes, transfer));
                    lastChecks.put(key, check);
                    return check;
                },
                cancelled);
    }

    @Override
    public void close() {
        remotes.asMap().values().forEach(GitRemote::close);
        http.close();
        threads.shutdown();
    }
}
