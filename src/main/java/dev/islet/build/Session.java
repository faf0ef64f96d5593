package dev.islet.build;

import static java.util.Objects.requireNonNull;

import dev.islet.archive.Release;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.problem.Problem;
import dev.islet.registry.NpmRegistry;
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
final class Session implements AutoCloseable {
    private final Workshop workshop;
    private final String repository;
    private final Progress progress;
    private final Deque<Leases.Lease> holds = new ArrayDeque<>();
    private final List<Problem> warnings = new ArrayList<>();
    private final Map<String, String> editions = new HashMap<>();
    private final boolean refresh;
    private @Nullable Instant deadline;
    private boolean sandboxed;

    /** What all jobs share. */
    record Workshop(BuildSettings settings, Shelf caches, Shelf tools, Sandbox sandbox, NpmRegistry registry) {}

    Session(Workshop workshop, String repository, Progress progress) {
        this.refresh = progress instanceof RefreshableProgress job && job.refreshes();
        this.workshop = workshop;
        this.repository = repository;
        this.progress = progress;
    }

    Workshop workshop() {
        return workshop;
    }

    Progress progress() {
        return progress;
    }

    List<Problem> warnings() {
        return warnings;
    }

    /**
     * A cache entry's name. It covers the repository, so that no repository ever reads what another's scripts wrote. A
     * refresh works in new editions of its entries, since other jobs may be reading the old ones.
     */
    String key(String kind, Object... inputs) {
        String machine = Release.build() + BuildSettingsKey.of(workshop.settings());
        String name = kind + "-" + Sha256.of(repository + "\0" + machine + "\0" + Arrays.toString(inputs));
        return name
                + editions.computeIfAbsent(
                        name,
                        same -> refresh ? Shelf.newEdition() : workshop.caches().editionOf(name));
    }

    /** The package managers check their own caches, so these outlast Islet's releases. */
    Path downloads() throws IOException {
        return Files.createDirectories(share(workshop.caches(), "downloads-" + Sha256.of(repository)));
    }

    /** An entry's path, safe from eviction until the job ends. */
    Path share(Shelf shelf, String name) throws IOException {
        holds.push(shelf.lease(name, true, this::waitAMoment));
        return shelf.pathOf(name);
    }

    /** An entry for this job alone; the caller ends the lease. */
    Leases.Lease own(Shelf shelf, String name) throws IOException {
        return shelf.lease(name, false, this::waitAMoment);
    }

    Path scratch(Shelf shelf) throws IOException {
        Path folder = Files.createDirectories(share(shelf, Shelf.scratchName()));
        holds.push(() -> Disk.remove(folder));
        return folder;
    }

    private void waitAMoment() {
        progress.stopIfCancelled();
        if (deadline != null && Instant.now().isAfter(deadline)) {
            throw outOfTime("The wait for another job's install");
        }
        Processes.pause();
    }

    /** Comes before any process: starts the clock and settles whether there is a sandbox. */
    void beginSlowWork() {
        if (deadline != null) {
            return;
        }
        progress.slowWorkAhead();
        deadline = Instant.now().plus(workshop.settings().timeLimit());
        BuildSettings.Sandboxing wanted = workshop.settings().sandbox();
        if (wanted == BuildSettings.Sandboxing.OFF) {
            progress.log("The sandbox is switched off (islet.build.sandbox).");
            return;
        }
        Optional<String> obstacle = workshop.sandbox().obstacle();
        sandboxed = obstacle.isEmpty();
        if (obstacle.isPresent() && wanted == BuildSettings.Sandboxing.REQUIRED) {
            throw new IsletException(
                            BuildCode.SANDBOX_UNAVAILABLE,
                            "This job runs scripts, and the sandbox can't start: " + obstacle.get())
                    .withHint("The operator can install bubblewrap and allow user namespaces, or opt out with"
                            + " islet.build.sandbox=off. Jobs with \"build\": \"never\" need no sandbox.");
        }
        obstacle.ifPresent(reason -> warnings.add(Problem.of(
                        BuildCode.SANDBOX_UNAVAILABLE, "Scripts ran without the sandbox, which can't start: " + reason)
                .withHint("Install bubblewrap, or accept this with islet.build.sandbox=off.")));
    }

    boolean hasBegunSlowWork() {
        return deadline != null;
    }

    boolean sandboxed() {
        return sandboxed;
    }

    /** @param what the subject of a sentence, should the job's time run out */
    Outcome run(String what, ProcessBuilder process) throws IOException {
        return run(what, process, workshop.settings().timeLimit());
    }

    /** The process is ended after {@code patience}, which is no failure unless the job's own time is up. */
    Outcome run(String what, ProcessBuilder process, Duration patience) throws IOException {
        beginSlowWork();
        progress.stopIfCancelled();
        Instant jobEnd = requireNonNull(deadline);
        Instant end = Collections.min(List.of(jobEnd, Instant.now().plus(patience)));
        Outcome outcome = Processes.run(process, progress, end);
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
    private void supersede(String name, String edition) {
        try {
            workshop.caches().makeCurrent(name, edition);
        } catch (IOException e) {
            progress.log("Later jobs may still find an older cache entry: " + e.getMessage());
        }
    }

    @Override
    public void close() {
        if (refresh && hasBegunSlowWork()) {
            editions.forEach(this::supersede);
        }
        while (!holds.isEmpty()) {
            try {
                holds.pop().close();
            } catch (IOException e) {
                progress.log("A build folder is left for eviction: " + e.getMessage());
            }
        }
    }
}
