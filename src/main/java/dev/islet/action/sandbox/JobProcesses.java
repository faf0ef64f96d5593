package dev.islet.action.sandbox;

import dev.islet.action.ProcessOutcome;
import dev.islet.build.BuildSettings;
import dev.islet.build.Progress;
import dev.islet.net.SecretMask;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs one job's processes within its time limit, which counts from the first. */
final class JobProcesses {
    private final BuildSettings settings;
    private final Progress progress;
    private final SecretMask mask;
    private @Nullable Instant deadline;

    JobProcesses(BuildSettings settings, Progress progress, SecretMask mask) {
        this.mask = mask;
        this.settings = settings;
        this.progress = progress;
    }

    /**
     * @param subject of a sentence, should it pass a limit
     * @param timeout ends the process, which is no failure unless the job's own time is up
     */
    ProcessOutcome run(String subject, ProcessBuilder process, Optional<Duration> timeout) throws IOException {
        progress.stopIfCancelled();
        Instant end =
                timeout.map(Instant.now()::plus).filter(deadline()::isAfter).orElse(deadline());
        ProcessOutcome outcome = ProcessRunner.run(process, progress, end, subject, settings.limits(), mask);
        if (outcome.timedOut() && end.equals(deadline())) {
            throw outOfTime(subject);
        }
        return outcome;
    }

    /** Throws if the job is cancelled, or its time is up. */
    void checkWhileWaiting() {
        progress.stopIfCancelled();
        if (Instant.now().isAfter(deadline())) {
            throw outOfTime("The wait for another job's install");
        }
    }

    private Instant deadline() {
        if (deadline == null) {
            deadline = Instant.now().plus(settings.timeLimit());
            if (settings.sandbox() == BuildSettings.Sandboxing.OFF) {
                progress.log("The sandbox is switched off (islet.build.sandbox).");
            }
        }
        return deadline;
    }

    private IsletException outOfTime(String subject) {
        Duration limit = settings.timeLimit();
        boolean wholeMinutes = limit.toMinutes() > 0 && limit.toSecondsPart() == 0;
        return Limits.exceeded(
                subject, wholeMinutes ? limit.toMinutes() + " min" : limit.toSeconds() + " s", "build-time");
    }
}
