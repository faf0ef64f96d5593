package dev.islet.runnable.check;

import dev.islet.action.ActionResult;
import dev.islet.app.AppStart;
import dev.islet.problem.Problem;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One start of a program, in its artifact or in a checkout.
 *
 * @param inImage whether it ran in an image's own file system
 * @param ofInstall the warnings of the install that it ran in
 */
public record StartRun(
        ActionResult result,
        boolean inImage,
        boolean expectsPort,
        Optional<String> healthPath,
        List<Problem> ofInstall) {
    private static final int FIRST_SIGNAL_CODE = 128;
    private static final int LONGEST_QUOTE = 300;
    private static final Pattern WANTS_A_SERVICE = Pattern.compile(
            "ECONNREFUSED|ENOTFOUND|EAI_AGAIN|ENETUNREACH|(?i:unable to connect|can't reach|connection refused)");
    /** Node's words, Bun's, a shell's, env's and bubblewrap's. */
    private static final Pattern NO_PROGRAM = Pattern.compile(
            "spawn(?:Sync)? (\\S+) ENOENT|Executable not found in \\$PATH: \"(\\S+)\"|(?:sh|init): (?:(?:line )?\\d+: )?(?:exec: )?(\\S+): (?:command )?not found|(?:env:|execvp) \\W?([\\w./-]+)\\W?: No such file");

    private static final Pattern CRASH = Pattern.compile("^(Uncaught )?(TypeError|ReferenceError|SyntaxError)\\b.*:");
    private static final Pattern NAMED_ERROR =
            Pattern.compile("^(?!.*(throw|new) )\\W*(\\w*(Error|Exception)|error)\\b[^:]*: *\\S");
    private static final Pattern COMPLAINT = Pattern.compile(
            "(?i)^(?!.*(throw|new) ).*(error|exception|fatal|fail|cannot|missing|required|invalid|not (set|found|defined))");

    /** Stack frames, and what package managers and runtimes add to any failure. */
    private static final Pattern NOT_THE_PROGRAMS = Pattern.compile(
            "\\s*(at |[>$] |npm (error|ERR!|warn)|\\W*ELIFECYCLE|\\W*WARN\\W+Local package|error (Command failed|script)|error: script|info Visit|yarn run|warning |Node\\.js v|Bun v|[\\^{}]+$)");

    /** How far a program got, the least first. */
    public enum Stage {
        SCRIPT_FAILED,
        FAILED,
        /** It ended with code 0, although it seemed to be a server. */
        QUIT,
        /** It keeps running, but waits for a service or opens no port. */
        WAITING,
        /** It answers with an error of its own. */
        ERRING,
        UP
    }

    Optional<StartReport> report() {
        return StartReport.of(result);
    }

    /** Why nothing can be said of the program; empty if something can. */
    public Optional<String> obstacle() {
        return report().isEmpty()
                ? Optional.of("The check itself " + result.outcome().describe())
                : Optional.empty();
    }

    public Stage stage() {
        StartReport seen = report().orElse(null);
        if (seen == null || seen.failedScript().isPresent() || seen.exitCode().orElse(0) != 0) {
            return seen != null && seen.failedScript().isPresent() ? Stage.SCRIPT_FAILED : Stage.FAILED;
        }
        if (seen.status().isPresent()) {
            int status = seen.status().get();
            return status >= 500 || (status == 0 && healthPath.isPresent()) ? Stage.ERRING : Stage.UP;
        }
        return !expectsPort && !wantsAService() ? Stage.UP : seen.exitCode().isPresent() ? Stage.QUIT : Stage.WAITING;
    }

    /** For a program that is up. */
    public AppStart.Verdict verdict() {
        StartReport seen = report().orElseThrow();
        return seen.status().isPresent()
                ? AppStart.Verdict.ANSWERED
                : seen.exitCode().isPresent() ? AppStart.Verdict.EXITED : AppStart.Verdict.RUNNING;
    }

    public boolean wantsAService() {
        return result.outcome().firstLine(WANTS_A_SERVICE).isPresent();
    }

    /** The program for want of which it failed in its image. One that it only tried before it stopped for its database is none. */
    public Optional<String> missingProgram() {
        return output().stream()
                .filter(any -> inImage && stage() != Stage.UP && !wantsAService())
                .flatMap(line -> NO_PROGRAM.matcher(line).results())
                .flatMap(found -> IntStream.rangeClosed(1, found.groupCount())
                        .mapToObj(found::group)
                        .filter(Objects::nonNull))
                .findFirst();
    }

    public boolean timedOut() {
        return report().filter(StartReport::timedOut).isPresent();
    }

    /** Whether it died of an error that is a bug, and no complaint about its settings. */
    public boolean crashed() {
        return stage() == Stage.FAILED
                && !wantsAService()
                && ownWords().filter(CRASH.asPredicate()).isPresent();
    }

    public List<String> output() {
        return result.outcome().tail();
    }

    /** The files that it read and the folders that it wrote into, if they were watched. */
    public Set<String> filesRead() {
        return result.touched();
    }

    /** The line in which the program best says what is wrong. */
    public Optional<String> ownWords() {
        List<String> lines = output().stream()
                .filter(line -> !NOT_THE_PROGRAMS.matcher(line).lookingAt())
                .map(String::strip)
                .toList();
        return Stream.of(NAMED_ERROR, WANTS_A_SERVICE, COMPLAINT)
                .flatMap(pattern -> lines.stream().filter(pattern.asPredicate()))
                .findFirst()
                .or(() -> lines.stream()
                        .filter(any -> stage().compareTo(Stage.FAILED) <= 0)
                        .reduce((earlier, later) -> later))
                // A heading says little without its first item.
                .map(line -> line.endsWith(":")
                        ? line
                                + lines.stream()
                                        .skip(lines.indexOf(line) + 1L)
                                        .findFirst()
                                        .map(" "::concat)
                                        .orElse("")
                        : line)
                .map(line -> line.length() > LONGEST_QUOTE ? line.substring(0, LONGEST_QUOTE) + "…" : line);
    }

    /** Whether two starts stopped in the same way, but for their times, ids and folders. */
    public boolean isLike(StartRun other) {
        return stage() == other.stage() && gist().equals(other.gist());
    }

    private Optional<String> gist() {
        return ownWords().map(line -> line.replaceAll("[^\\s'\"]*/|\\w*\\d\\w*", ""));
    }

    /** Whether this start got further than another. At one stage, a program that has come as far as its database has. */
    public boolean isAheadOf(StartRun other) {
        int order = stage().compareTo(other.stage());
        return order > 0 || (order == 0 && wantsAService() && !other.wantsAService());
    }

    /** One sentence, with the program's own words if it didn't come up. */
    public String describe() {
        StartReport seen = report().orElseThrow();
        String page = healthPath.orElse("/");
        String what = seen.failedScript()
                .map(name -> "The script " + name + " failed")
                .or(() -> seen.exitCode().filter(code -> code != 0).map(code -> "It exited with code " + code))
                .or(() -> seen.status()
                        .map(status -> status > 0
                                ? "It answered " + page + " with status " + status
                                : "It listens, and gives no HTTP answer"))
                .orElse(seen.exitCode().isPresent() ? "It ran to its end" : "It keeps running, and opens no port");
        return what
                + ownWords()
                        .filter(any -> stage() != Stage.UP)
                        .map(words -> ": " + words)
                        .orElse(".");
    }

    /** A program that was still silent may be merely slow, and one with the network may have met an outage. */
    boolean isCertain(boolean hadNetwork) {
        StartReport seen = report().orElse(null);
        return seen != null
                && !seen.timedOut()
                && seen.failedService().isEmpty()
                && seen.exitCode().orElse(0) < FIRST_SIGNAL_CODE
                && (stage() == Stage.UP
                        ? !hadNetwork || seen.status().isPresent()
                        : !hadNetwork && (stage() != Stage.WAITING || wantsAService()));
    }
}
