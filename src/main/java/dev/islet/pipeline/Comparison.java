package dev.islet.pipeline;

import dev.islet.action.BuildCode;
import dev.islet.app.AppCode;
import dev.islet.app.AppStart;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Platform;
import dev.islet.problem.Problem;
import dev.islet.registry.image.ImageCode;
import dev.islet.runnable.check.Lack;
import dev.islet.runnable.check.StartOutput;
import dev.islet.runnable.check.StartRun;
import dev.islet.spec.ArtifactSpec;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * An artifact's start, beside that of the same program in a checkout.
 *
 * @param control empty if the artifact came up, or no checkout could be made
 */
record Comparison(Candidate candidate, StartRun seen, Optional<StartRun> control) {
    StartOutput output() {
        Assembly assembly = candidate.assembly();
        return new StartOutput(
                assembly.selection(), candidate.plan(), assembly.built().tree(), seen);
    }

    /** A site has no checkout to compare with: its image's server answers, or the image is broken. */
    static ArtifactPlan ofSite(Candidate candidate, StartRun seen) {
        if (seen.obstacle().isEmpty() && seen.stage() != StartRun.Stage.UP) {
            throw WarningPolicy.knownBroken(
                    Problem.of(
                                    AppCode.START_FAILED,
                                    "The image's web server doesn't serve the site. " + seen.describe())
                            .withHint("The log has its output. It needs to write to /tmp."),
                    List.of());
        }
        return new Comparison(candidate, seen, Optional.empty()).judged();
    }

    boolean controlIsAhead() {
        return control.filter(run -> run.isAheadOf(seen)).isPresent();
    }

    /** What came of it. Throws if the artifact is known to be broken. */
    ArtifactPlan judged() {
        ArtifactSpec spec = candidate.assembly().spec();
        if (seen.stage() == StartRun.Stage.UP) {
            // The program has loaded all that it is sure to load, whatever its imports seemed to say.
            return seenAs(seen.verdict(), seen.describe(), WarningPolicy.CANNOT_START);
        }
        Optional<String> obstacle = obstacle(spec);
        if (obstacle.isPresent()) {
            return seenAs(AppStart.Verdict.NOT_RUN, obstacle.get(), Set.of());
        }
        missingProgram().or(output()::bakedPath).or(this::fault).ifPresent(problem -> {
            throw WarningPolicy.knownBroken(problem, candidate.plan().warnings());
        });
        if (control.isEmpty()) {
            return seenAs(
                    AppStart.Verdict.NOT_RUN,
                    "No checkout could be made to compare it with. " + seen.describe(),
                    Set.of());
        }
        if (seen.crashed()) {
            return seenAs(AppStart.Verdict.CRASHED, seen.describe(), Set.of())
                    .withMoreWarnings(
                            List.of(
                                    Problem.of(
                                                    AppCode.START_CRASHED,
                                                    "The program crashes, in a checkout too. " + seen.describe())
                                            .withHint(
                                                    "The log has its output. If it only lacks a setting, give the check that with checkEnv.")));
        }
        boolean exited = seen.stage() == StartRun.Stage.QUIT && seen.ownWords().isEmpty();
        ArtifactPlan plan =
                seenAs(exited ? AppStart.Verdict.EXITED : AppStart.Verdict.STOPPED, seen.describe(), Set.of());
        if (spec.slim() && !exited) {
            plan = plan.withMoreWarnings(List.of(Problem.of(
                            BuildCode.NOT_SEEN_TO_START,
                            "Islet can't tell whether the slim artifact lacks a package. " + seen.describe())
                    .withHint("Give the check what the program needs, with checkEnv and checkServices.")));
        }
        return spec.check().healthPath().isEmpty() || seen.wantsAService() || seen.stage() == StartRun.Stage.FAILED
                ? plan
                : plan.withMoreWarnings(
                        List.of(
                                Problem.of(
                                                AppCode.HEALTH_CHECK_FAILED,
                                                "healthPath got no good answer in the start check. " + seen.describe())
                                        .withHint(
                                                "The log has the program's output. Give it what it needs with checkEnv and checkServices.")));
    }

    /** Why this start says nothing of the artifact. */
    private Optional<String> obstacle(ArtifactSpec spec) {
        if (spec.platform().equals(Optional.of(Platform.LAMBDA)) && output().wantsLambdasPackage()) {
            return Optional.of("It loads the AWS SDK, which Lambda has and the check doesn't.");
        }
        boolean withoutScripts = seen.ofInstall().stream()
                .anyMatch(warning -> warning.code().equals(BuildCode.INSTALL_SCRIPTS_SKIPPED.id()));
        return seen.obstacle()
                .or(() -> Optional.of("The check gave up waiting. " + seen.describe())
                        .filter(any ->
                                seen.timedOut() && spec.check().healthPath().isEmpty()))
                .or(() -> Optional.of(
                                "It could be installed here only without its dependencies' scripts. " + seen.describe())
                        .filter(any -> withoutScripts
                                && !seen.wantsAService()
                                && control.filter(seen::isLike).isPresent()
                                && output().lack().isPresent()));
    }

    private Optional<Problem> missingProgram() {
        return seen.missingProgram()
                .map(program -> Problem.of(
                                ImageCode.PROGRAM_MISSING,
                                "The program runs " + program + ", which its image lacks. " + seen.describe())
                        .withHint("Add the package that has it to systemPackages, or choose a baseImage that has it."));
    }

    private Optional<Problem> fault() {
        // A program may log an optional module that it lacks, and then stop for its database.
        Optional<Problem> lack = output().lack()
                .filter(found -> found.kind() != Lack.Kind.IGNORED_DATA
                        && (controlIsAhead() || (!seen.wantsAService() && seen.stage() != StartRun.Stage.WAITING)))
                .map(Lack::problem);
        if (controlIsAhead()) {
            return lack.or(() -> Optional.of(Problem.of(
                            AppCode.START_FAILED,
                            "The program gets further in a checkout than from its artifact. " + seen.describe())
                    .withHint(
                            "The log has the output of both. An artifact has no .git, no devDependencies and no other app."
                                    + (seen.inImage()
                                            ? " An image has only its base's files, and its user may write little but /app and /tmp."
                                            : ""))));
        }
        return lack.or(() -> Optional.of(Problem.of(
                                AppCode.CHECK_SCRIPT_FAILED, "A script of checkScripts failed. " + seen.describe())
                        .withHint("The log has its output. Give it what it needs with checkEnv and checkServices."))
                .filter(any -> seen.stage() == StartRun.Stage.SCRIPT_FAILED));
    }

    /** @param overruled the codes of the warnings that this verdict disproves */
    private ArtifactPlan seenAs(AppStart.Verdict verdict, String detail, Set<String> overruled) {
        ArtifactPlan plan = candidate.plan();
        List<Problem> warnings = Stream.concat(
                        plan.warnings().stream().filter(warning -> !overruled.contains(warning.code())),
                        seen.result().warnings().stream())
                .toList();
        // The same artifact made for this machine can show a fault, and proves nothing.
        AppStart start = seen.inImage() || candidate.runnable().isForThisMachine()
                ? plan.start().seen(verdict, detail)
                : plan.start()
                        .seen(
                                AppStart.Verdict.NOT_RUN,
                                "It is for another machine. The same artifact for this one stood in: " + detail);
        return new ArtifactPlan(plan.files(), plan.format(), plan.contents(), warnings, start);
    }
}
