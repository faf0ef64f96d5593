package dev.islet.pipeline;

import dev.islet.action.BuildCode;
import dev.islet.app.AppCode;
import dev.islet.app.AppStart;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.problem.Code;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.spec.ArtifactSpec;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which warnings fail a job: those that it can't start with, and under {@code strict} nearly all. */
final class WarningPolicy {
    /** The check of imports gives these only where something is sure to be loaded, and sure to be missing. */
    static final Set<String> CANNOT_START = ids(AppCode.MODULE_NOT_FOUND, AppCode.ENTRY_NOT_LOADABLE);

    /** An artifact with one of these may be just what its user wants. */
    private static final Set<String> ADVICE = ids(
            BuildCode.OPTIONAL_BUILD_FAILED,
            BuildCode.INSTALL_SCRIPTS_SKIPPED,
            BuildCode.OUTPUT_LEFT_OUT,
            BuildCode.UNDECLARED_INPUT,
            BuildCode.WIDENED,
            BuildCode.ASKS_GIT,
            BuildCode.NOT_SEEN_TO_START,
            AppCode.NOTHING_STARTS_IT,
            CoreCode.UNKNOWN_SCRIPT,
            CoreCode.UNKNOWN_PATH,
            CoreCode.SETTING_LEFT_OUT);

    private WarningPolicy() {}

    private static Set<String> ids(Code... codes) {
        return Stream.of(codes).map(Code::id).collect(Collectors.toSet());
    }

    /** The plan with each warning once. Throws at one that fails the job. */
    static ArtifactPlan enforced(ArtifactSpec spec, ArtifactPlan plan) {
        List<Problem> warnings = plan.warnings().stream().distinct().toList();
        boolean isProgram =
                plan.start().kind() != AppStart.Kind.LIBRARY && plan.start().kind() != AppStart.Kind.SITE;
        boolean mustLoad = spec.check().mustStart()
                || (isProgram && spec.build().enabled() && !spec.check().isDeclined());
        for (Problem warning : warnings) {
            if ((mustLoad && CANNOT_START.contains(warning.code()))
                    || (spec.check().mustStart() && warning.code().equals(AppCode.HEALTH_CHECK_FAILED.id()))
                    || (spec.check().isAskedFor() && warning.code().equals(AppCode.START_CRASHED.id()))) {
                throw knownBroken(warning, warnings);
            }
        }
        requireNoneUnderStrict(spec, warnings);
        return new ArtifactPlan(plan.files(), plan.format(), plan.contents(), warnings, plan.start());
    }

    /** The check of imports may have named the same fault better, and a build that failed may be its cause. */
    static IsletException knownBroken(Problem fault, List<Problem> warnings) {
        Problem named = warnings.stream()
                .filter(known -> known.code().equals(fault.code()))
                .findFirst()
                .orElse(fault);
        String causes = warnings.stream()
                .filter(warning -> warning.code().equals(BuildCode.OPTIONAL_BUILD_FAILED.id()))
                .map(warning -> "\nBefore it: " + warning.message())
                .collect(Collectors.joining());
        String hint = Objects.toString(named.hint(), "") + " To get the artifact all the same, pass verify: false.";
        return new IsletException(
                new Problem(named.code(), named.message() + causes, hint.strip(), named.file(), named.line()),
                Fault.INPUT,
                null);
    }

    static void requireNoneUnderStrict(ArtifactSpec spec, List<Problem> warnings) {
        List<Problem> grave = warnings.stream()
                .filter(warning -> !ADVICE.contains(warning.code()))
                .toList();
        if (spec.strict() && !grave.isEmpty()) {
            Problem first = grave.get(0);
            String all = grave.stream()
                    .map(warning -> "\n" + warning.code() + ": " + warning.message())
                    .collect(Collectors.joining());
            throw new IsletException(
                    new Problem(
                            CoreCode.STRICT_WARNING.id(),
                            "The job is strict and has warnings:" + all,
                            first.hint(),
                            first.file(),
                            first.line()),
                    Fault.INPUT,
                    null);
        }
    }
}
