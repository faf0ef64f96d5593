package dev.islet.action;

import dev.islet.action.cache.ActionCache;
import dev.islet.action.cache.CacheKey;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Release;
import dev.islet.build.Progress;
import dev.islet.document.JsonWriter;
import dev.islet.problem.Limits;
import dev.islet.source.Sha256;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import tools.jackson.databind.node.ObjectNode;

/** Runs one job's actions: makes their keys, uses the cache, and executes what it lacks. Results can be read until it is closed. */
public final class ActionRunner implements AutoCloseable {
    private final BuildJob job;
    private final ActionCache cache;
    private final Executor executor;
    private final Limits limits;

    /** The keys of the actions that were begun, and whose results aren't in the cache. */
    private final Set<String> unkept = new HashSet<>();

    private int executed;
    private boolean slow;
    private boolean uncertain;

    /** Opens a job's runner. */
    public interface Factory {
        /** @param refresh whether the job passes the cache by, and replaces what it would have found */
        ActionRunner open(BuildJob job, boolean refresh, Limits limits);
    }

    /** Work that Islet does itself. Its result's files may lie in the folder. */
    public interface Work {
        ActionResult into(Path emptyFolder) throws IOException;
    }

    public ActionRunner(BuildJob job, ActionCache cache, Executor executor, Limits limits) {
        this.job = job;
        this.cache = cache;
        this.executor = executor;
        this.limits = limits;
    }

    public ActionResult run(Action action) throws IOException {
        return run(action, result -> result.mayBeKept(action));
    }

    /** @param keepable whether the action is sure to give this result again */
    public ActionResult run(Action action, Predicate<ActionResult> keepable) throws IOException {
        CacheKey key = keyOf(action);
        Optional<ActionResult> cached = find(key);
        if (cached.isPresent()) {
            return cached.get();
        }
        beginSlowWork();
        unkept.add(key.name());
        executor.enter(
                "checkout-" + action.install().map(this::keyOf).orElse(key).name());
        // The job that held the checkout may just have done the same.
        cached = find(key);
        if (cached.isPresent()) {
            unkept.remove(key.name());
            return cached.get();
        }
        executed++;
        ActionResult result = executor.execute(action);
        ActionResult valid = result.outcome().succeeded() && !result.isVoid(action) ? result : result.withoutOutputs();
        limits.requireArtifactWithin("What the job wrote", valid.files().size(), ArtifactFile.sizeOf(valid.files()));
        return !result.outcome().timedOut()
                        && keepable.test(valid)
                        && SecretSearch.leakIn(valid.files(), job.grant()).isEmpty()
                ? keep(key, valid)
                : ResultEntry.write(valid, cache.scratch());
    }

    public ActionResult compute(Action action, Work work) throws IOException {
        CacheKey key = keyOf(action);
        Optional<ActionResult> cached = find(key);
        if (cached.isPresent()) {
            return cached.get();
        }
        beginSlowWork();
        job.progress().stopIfCancelled();
        return keep(key, work.into(cache.scratch()));
    }

    /** For a failure that has turned out to be no accident. */
    public void keep(Action action, ActionResult result) throws IOException {
        CacheKey key = keyOf(action);
        if (unkept.contains(key.name())) {
            keep(key, result);
        }
    }

    public boolean isCached(Action action) throws IOException {
        return find(keyOf(action)).isPresent();
    }

    /** What earlier jobs on this node left under a name. It may spare a run, and must never change a result. */
    public List<String> hint(String name) throws IOException {
        return cache.hint(name);
    }

    public void keepHint(String name, Collection<String> values) throws IOException {
        cache.keepHint(name, values);
    }

    /** For a job that goes on after an error which may not come again. */
    public void markUncertain() {
        uncertain = true;
    }

    /** Whether the same job is sure to give the same result: no outage or time limit may have shaped this one. */
    public boolean isCertain() {
        return !uncertain && unkept.isEmpty();
    }

    /** How many processes it has executed. */
    public int executed() {
        return executed;
    }

    /** Comes before any process or download. Throws {@link NeedsBuildWorker} where the job may do neither. */
    public void beginSlowWork() {
        if (!job.mayStartProcesses()) {
            throw new NeedsBuildWorker();
        }
        if (!slow) {
            job.progress().slowWorkAhead();
            slow = true;
        }
    }

    public boolean hasBegunSlowWork() {
        return slow;
    }

    public Progress progress() {
        return job.progress();
    }

    /** For questions about the machine. Only the runner executes. */
    public Executor executor() {
        return executor;
    }

    private CacheKey keyOf(Action action) {
        ObjectNode json = action.toJson(executor::environmentOf).put("release", Release.build());
        if (action.kind() != Action.Kind.BASE) {
            // No repository ever reads what another's scripts wrote.
            json.put("repository", job.repository());
        }
        return cache.keyOf(
                action.kind().name().toLowerCase(Locale.ROOT) + "-" + Sha256.of(JsonWriter.compact(json)),
                action.kind().isSharedInCluster());
    }

    private Optional<ActionResult> find(CacheKey key) throws IOException {
        Optional<Path> entry = cache.find(key);
        return entry.isPresent() ? ResultEntry.read(entry.get()) : Optional.empty();
    }

    /** If another job was faster, that job's result stands, so that both give one artifact. */
    private ActionResult keep(CacheKey key, ActionResult result) throws IOException {
        Path draft = cache.scratch();
        ResultEntry.write(result, draft);
        cache.publish(draft, key);
        unkept.remove(key.name());
        return find(key).orElseThrow(() -> new IOException("The cache lost " + key.name()));
    }

    @Override
    public void close() {
        executor.close();
        cache.close(slow);
    }
}
