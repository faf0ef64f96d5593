package dev.islet.action.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.action.ProcessOutcome;
import dev.islet.build.BuildLimits;
import dev.islet.build.Progress;
import dev.islet.net.SandboxWatch;
import dev.islet.net.SecretMask;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Runs one process to its end, streaming its output, and ends its whole tree on cancel, at the deadline or past a limit. */
public final class ProcessRunner {
    private static final long POLL_MILLIS = 50;
    private static final long DRAIN_MILLIS = 5000;
    private static final int TAIL_LINES = 200;
    private static final int LONGEST_LINE = 4000;
    private static final Pattern TERMINAL_CODES = Pattern.compile("\\e\\[[0-?]*[ -/]*[@-~]|[\\p{Cntrl}&&[^\\t]]");

    private ProcessRunner() {}

    public static ProcessOutcome run(ProcessBuilder builder, Progress progress, Instant deadline) throws IOException {
        return run(builder, progress, deadline, "A process", BuildLimits.NONE, SecretMask.NONE);
    }

    /** @param what the subject of a sentence, should it pass a limit */
    public static ProcessOutcome run(
            ProcessBuilder builder,
            Progress progress,
            Instant deadline,
            String what,
            BuildLimits limits,
            SecretMask mask)
            throws IOException {
        ResourceWatch watch = new ResourceWatch(what, limits, builder);
        if (!builder.command().contains(SandboxWatch.MARK)) {
            return runToEnd(builder, progress, deadline, watch, mask);
        }
        SandboxWatch.starting();
        try {
            return runToEnd(builder, progress, deadline, watch, mask);
        } finally {
            SandboxWatch.ended();
        }
    }

    private static ProcessOutcome runToEnd(
            ProcessBuilder builder, Progress progress, Instant deadline, ResourceWatch watch, SecretMask mask)
            throws IOException {
        Process process = builder.redirectErrorStream(true).start();
        Deque<String> tail = new ArrayDeque<>();
        Thread reader = new Thread(() -> relay(process.getInputStream(), progress, mask, tail), "islet-build-output");
        reader.setDaemon(true);
        reader.start();
        boolean timedOut = false;
        try {
            process.getOutputStream().close();
            while (!timedOut && !process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
                progress.stopIfCancelled();
                watch.check(process);
                timedOut = Instant.now().isAfter(deadline);
            }
            endTree(process);
            reader.join(DRAIN_MILLIS);
            watch.checkDisk();
            synchronized (tail) {
                return new ProcessOutcome(process.waitFor(), timedOut, List.copyOf(tail));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IsletException(CoreCode.CANCELLED, "The job was interrupted.", e);
        } finally {
            endTree(process);
        }
    }

    private static void pause() {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
    }

    /** In the sandbox every process is a descendant, since orphans fall to its first process. */
    private static void endTree(Process process) {
        if (!process.isAlive()) {
            return;
        }
        List<ProcessHandle> tree = Stream.concat(process.descendants(), Stream.of(process.toHandle()))
                .toList();
        tree.forEach(ProcessHandle::destroyForcibly);
        // A process that has died has no command any more, even while nobody has reaped it.
        for (long waited = 0;
                waited < DRAIN_MILLIS
                        && tree.stream()
                                .anyMatch(member -> member.isAlive()
                                        && member.info().command().isPresent());
                waited += POLL_MILLIS) {
            pause();
        }
    }

    private static void relay(InputStream output, Progress progress, SecretMask mask, Deque<String> tail) {
        StringBuilder line = new StringBuilder();
        try (Reader reader = new BufferedReader(new InputStreamReader(output, UTF_8))) {
            for (int next = reader.read(); next >= 0; next = reader.read()) {
                if (next == '\n' || next == '\r') {
                    emit(line, progress, mask, tail);
                } else if (line.length() < LONGEST_LINE) {
                    line.append((char) next);
                }
            }
        } catch (IOException closed) {
            // The process was ended; what it wrote until then has been passed on.
        }
        emit(line, progress, mask, tail);
    }

    private static void emit(StringBuilder pending, Progress progress, SecretMask mask, Deque<String> tail) {
        String line = mask.apply(TERMINAL_CODES.matcher(pending).replaceAll("").stripTrailing());
        pending.setLength(0);
        if (line.isEmpty()) {
            return;
        }
        synchronized (tail) {
            tail.add(line);
            if (tail.size() > TAIL_LINES) {
                tail.remove();
            }
        }
        progress.log(line);
    }
}
