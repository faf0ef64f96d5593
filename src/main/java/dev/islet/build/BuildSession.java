package dev.islet.build;

import static java.util.Objects.requireNonNull;

import dev.islet.build.cache.BuildCache;
import dev.islet.build.cache.FileLeases;
import dev.islet.build.cache.ResultEntries;
import dev.islet.build.cache.SharedEntries;
import dev.islet.build.cache.UntrustedFolders;
import dev.islet.build.sandbox.ProcessOutcome;
import dev.islet.build.sandbox.ProcessRunner;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.problem.Problem;
import dev.islet.source.Sha256;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What one job holds while it builds: its leases and scratch folders, its deadline, and its warnings. */
public final class BuildSession implements AutoCloseable {
    private final BuildWorkshop workshop;
    private final String repository;
    private final Map<String, String> variables;
    private @Nullable BuildEnvironment environment;
    private boolean optional;
    private final boolean mayStartProcesses;
    private final Progress progress;
    private final Deque<FileLeases.Lease> holds = new ArrayDeque<>();
    private final List<Problem> warnings = new ArrayList<>();
    private final Map<String, String> editions = new HashMap<>();
    private final boolean refresh;
    private final Optional<SharedEntries> shared;
    private final ResultEntries entries;
    private @Nullable Instant deadline;

    public BuildSession(BuildWorkshop workshop, BuildJob job, Options options) {
        this.workshop = workshop;
        this.repository = job.repository();
        this.variables = options.env();
        this.progress = job.progress();
        this.mayStartProcesses = job.mayStartProcesses();
        this.refresh = options.flag(Option.REFRESH);
        this.shared = workshop.cluster().map(cluster -> new SharedEntries(this, cluster, Sha256.of(job.repository())));
        this.entries = new ResultEntries(this, shared);
    }

    /** If not, a step whose result isn't cached answers with nothing. */
    public boolean mayStartProcesses() {
        return mayStartProcesses;
    }

    public BuildWorkshop workshop() {
        return workshop;
    }

    public Progress progress() {
        return progress;
    }

    public List<Problem> warnings() {
        return warnings;
    }

    /** A cache entry's name. A refresh works in new editions of its entries, since other jobs may be reading the old ones. */
    public String key(String kind, Object... inputs) {
        String name = ResultEntries.prefixFor(inputs) + kind + "-"
                + Sha256.of(environment().key() + "\0" + Arrays.toString(inputs));
        return name + editions.computeIfAbsent(name, same -> refresh ? BuildCache.newEdition() : editionOf(name));
    }

    private String editionOf(String name) {
        return shared.isPresent()
                ? shared.get().editionOf(name)
                : workshop.caches().editionOf(name);
    }

    /** Its first use asks whether the sandbox works, so that a job which builds nothing never does. */
    public BuildEnvironment environment() {
        if (environment == null) {
            BuildSettings settings = workshop.settings();
            Optional<String> obstacle = settings.sandbox() == BuildSettings.Sandboxing.OFF
                    ? Optional.empty()
                    : workshop.sandbox().obstacle();
            obstacle.ifPresent(this::withoutSandbox);
            environment = new BuildEnvironment(
                    repository,
                    settings,
                    variables,
                    settings.sandbox() != BuildSettings.Sandboxing.OFF && obstacle.isEmpty());
        }
        return environment;
    }

    /** The artifact has its entry points without a build, so no script is worth running outside a sandbox that was wanted. */
    void buildsAreOptional() {
        optional = true;
    }

    private void withoutSandbox(String reason) {
        if (optional || workshop.settings().sandbox() == BuildSettings.Sandboxing.REQUIRED) {
            optional = false;
            throw new IsletException(
                            BuildCode.SANDBOX_UNAVAILABLE,
                            "This job runs scripts, and the sandbox can't start: " + reason)
                    .withHint(
                            "The operator can install bubblewrap and allow user namespaces, or opt out with islet.build.sandbox=off.");
        }
        warnings.add(Problem.of(
                        BuildCode.SANDBOX_UNAVAILABLE, "Scripts ran without the sandbox, which can't start: " + reason)
                .withHint("Install bubblewrap, or accept this with islet.build.sandbox=off."));
    }

    public ResultEntries entries() {
        return entries;
    }

    /** The package managers check their own caches, so these outlast Islet's releases. */
    public Path downloads() throws IOException {
        return Files.createDirectories(share(workshop.caches(), "downloads-" + Sha256.of(repository)));
    }

    /** Node's bytecode of the tools that builds run. Node checks each entry against its source. */
    public Path compileCache() throws IOException {
        return Files.createDirectories(share(workshop.caches(), "bytecode-" + Sha256.of(repository)));
    }

    /** An entry's path, safe from eviction until the job ends. */
    public Path share(BuildCache shelf, String name) throws IOException {
        holds.push(shelf.lease(name, true, this::waitAMoment));
        return shelf.pathOf(name);
    }

    /** An entry for this job alone; the caller ends the lease. */
    public FileLeases.Lease own(BuildCache shelf, String name) throws IOException {
        return shelf.lease(name, false, this::waitAMoment);
    }

    public Path scratch(BuildCache shelf) throws IOException {
        Path folder = Files.createDirectories(share(shelf, BuildCache.scratchName()));
        holds.push(() -> UntrustedFolders.remove(folder));
        return folder;
    }

    private void waitAMoment() {
        progress.stopIfCancelled();
        if (deadline != null && Instant.now().isAfter(deadline)) {
            throw outOfTime("The wait for another job's install");
        }
        ProcessRunner.pause();
    }

    /** Comes before any process: starts the clock. */
    public void beginSlowWork() {
        if (deadline != null) {
            return;
        }
        progress.slowWorkAhead();
        deadline = Instant.now().plus(workshop.settings().timeLimit());
        if (workshop.settings().sandbox() == BuildSettings.Sandboxing.OFF) {
            progress.log("The sandbox is switched off (islet.build.sandbox).");
        }
    }

    public boolean hasBegunSlowWork() {
        return deadline != null;
    }

    public boolean sandboxed() {
        return environment().sandboxed();
    }

    /** @param what the subject of a sentence, should the job's time run out */
    public ProcessOutcome run(String what, ProcessBuilder process) throws IOException {
        return run(what, process, workshop.settings().timeLimit());
    }

    /** The process is ended after {@code patience}, which is no failure unless the job's own time is up. */
    public ProcessOutcome run(String what, ProcessBuilder process, Duration patience) throws IOException {
        beginSlowWork();
        progress.stopIfCancelled();
        Instant jobEnd = requireNonNull(deadline);
        Instant end = Collections.min(List.of(jobEnd, Instant.now().plus(patience)));
        ProcessOutcome outcome = ProcessRunner.run(
                process, progress, end, what, workshop.settings().limits());
        if (outcome.timedOut() && end.equals(jobEnd)) {
            throw outOfTime(what);
        }
        return outcome;
    }

    private IsletException outOfTime(String what) {
        Duration limit = workshop.settings().timeLimit();
        boolean wholeMinutes = limit.toMinutes() > 0 && limit.toSecondsPart() == 0;
        return Limits.exceeded(
                what, wholeMinutes ? limit.toMinutes() + " min" : limit.toSeconds() + " s", "build-time");
    }

    /** Also after a failure: whoever asked for a refresh no longer trusts the old entries. */
    private void supersede() {
        try {
            if (shared.isPresent()) {
                shared.get().makeCurrent(editions);
                return;
            }
            for (Map.Entry<String, String> edition : editions.entrySet()) {
                workshop.caches().makeCurrent(edition.getKey(), edition.getValue());
            }
        } catch (IOException e) {
            progress.log("Later jobs may still find an older cache entry: " + e.getMessage());
        }
    }

    @Override
    public void close() {
        if (refresh && hasBegunSlowWork()) {
            supersede();
        }
        shared.ifPresent(SharedEntries::markUsed);
        while (!holds.isEmpty()) {
            try {
                holds.pop().close();
            } catch (IOException e) {
                progress.log("A build folder is left for eviction: " + e.getMessage());
            }
        }
    }
}
