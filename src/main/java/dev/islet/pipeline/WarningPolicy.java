package dev.islet.pipeline;

import dev.islet.action.BuildCode;
import dev.islet.app.AppCode;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.problem.Code;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.spec.ArtifactSpec;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which warnings fail a job: where it must start those that it can't, and under {@code strict} nearly all. */
final class WarningPolicy {
    private static final Set<String> CANNOT_START = ids(
            AppCode.MODULE_NOT_FOUND,
            AppCode.ENTRY_NOT_LOADABLE,
            AppCode.FILE_NOT_SHIPPED,
            AppCode.HEALTH_CHECK_FAILED);

    /** An artifact with one of these may be just what its user wants. */
    private static final Set<String> ADVICE = ids(
            BuildCode.OPTIONAL_BUILD_FAILED,
            BuildCode.INSTALL_SCRIPTS_SKIPPED,
            BuildCode.OUTPUT_LEFT_OUT,
            BuildCode.UNDECLARED_INPUT,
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
        require(spec, warnings);
        return new ArtifactPlan(plan.files(), plan.format(), plan.contents(), warnings, plan.start());
    }

    static void require(ArtifactSpec spec, List<Problem> warnings) {
        for (Problem warning : warnings) {
            if (spec.check().mustStart() && CANNOT_START.contains(warning.code())) {
                throw new IsletException(warning, Fault.INPUT, null);
            }
        }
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
