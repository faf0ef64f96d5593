package dev.islet.task;

import dev.islet.action.BuildCode;
import dev.islet.action.ProcessOutcome;
import dev.islet.app.task.BuildTask;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A task that exited with an error, and what its output says of the cause. */
final class TaskFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final Pattern SOMETHING_MISSING = Pattern.compile(
            "(?i)\\bTS(2307|2688|5083|6053|7016)\\b|ENOENT|no such file|non-existent project"
                    + "|(cannot|can't|could not|couldn't|failed to|unable to) (find|resolve|load)|not found|tried to access");
    private static final Pattern VARIABLE_MISSING = Pattern.compile(
            "(?i)environment variable|invalid env|\\benv\\b.*(missing|required)|(?-i:[A-Z]{2,}_[A-Z_]+).*(not set|not defined|missing|required|not exported)");

    private final transient BuildTask task;
    private final transient StubbedRun run;
    private final transient ProcessOutcome outcome;
    private final String manifest;
    private final boolean hadNetwork;
    private final boolean readOtherPackages;
    private final transient List<Problem> earlier;

    /** @param earlier the warnings of tasks that failed before it, and may be its cause */
    TaskFailure(
            BuildTask task,
            StubbedRun run,
            String manifest,
            boolean hadNetwork,
            boolean readOtherPackages,
            List<Problem> earlier) {
        super(null, null, false, false);
        this.task = task;
        this.run = run;
        this.outcome = run.result().outcome();
        this.manifest = manifest;
        this.hadNetwork = hadNetwork;
        this.readOtherPackages = readOtherPackages;
        this.earlier = earlier;
    }

    BuildTask task() {
        return task;
    }

    StubbedRun run() {
        return run;
    }

    boolean hadNetwork() {
        return hadNetwork;
    }

    /** Whether it read sources of packages that aren't installed. */
    boolean readOtherPackages() {
        return readOtherPackages && !outcome.lacksNetwork();
    }

    /** The line that tells of a missing module, file or command. */
    Optional<String> missing() {
        return outcome.lacksNetwork() ? Optional.empty() : outcome.firstLine(SOMETHING_MISSING);
    }

    /** A type error may come of a missing package too, so a task that the job needs is given every chance. */
    boolean mayLackATool() {
        return missing().isPresent() || (task.need() == BuildTask.Need.REQUIRED && !outcome.lacksNetwork());
    }

    Problem problem() {
        String before = earlier.stream()
                .map(warning -> "\nBefore it: " + warning.message())
                .collect(Collectors.joining());
        return Problem.of(
                        BuildCode.BUILD_FAILED,
                        "The build of " + task.label() + " failed: \"" + task.command() + "\" " + outcome.describe()
                                + before)
                .withHint("The log has all its output. " + advice()
                        + " To keep its checkout and enter its sandbox by hand, run \"islet isolate --keep-failed\".")
                .inFile(manifest);
    }

    private String advice() {
        if (outcome.lacksNetwork() && !hadNetwork) {
            return "It uses the network, as next/font/google does. Keep what it downloads in the repository, or have the operator"
                    + " grant it in islet.build.grants (--build-network on the command line).";
        }
        if (outcome.firstLine(VARIABLE_MISSING).isPresent()) {
            return "It seems to need a variable. Give it with the option env, or with secrets.";
        }
        return "Check that it builds in a fresh clone, with no git history and no file that git ignores.";
    }

    IsletException asError() {
        return new IsletException(problem(), Fault.INPUT, null);
    }

    static boolean isTolerated(Problem warning) {
        return warning.code().equals(BuildCode.OPTIONAL_BUILD_FAILED.id());
    }

    /** The warning for a build that the artifact may do without. */
    static Problem tolerated(Problem cause) {
        return new Problem(
                BuildCode.OPTIONAL_BUILD_FAILED.id(),
                "The artifact lacks whatever this would have made. " + cause.message(),
                (cause.hint() == null ? "" : cause.hint() + " ")
                        + "The job goes on because no entry point depends on it.",
                cause.file(),
                cause.line());
    }
}
