package dev.islet.action;

import dev.islet.problem.Code;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;

/** What builds, installs and verification report. */
public enum BuildCode implements Code {
    BUILD_FAILED(Fault.INPUT),
    BUILD_NEEDS_WHOLE_WORKSPACE(Fault.INPUT),
    INSTALL_FAILED(Fault.INPUT),
    TOOL_UNAVAILABLE(Fault.INPUT),
    SANDBOX_UNAVAILABLE(Fault.POLICY),
    OPTIONAL_BUILD_FAILED(Fault.INPUT),
    INSTALL_SCRIPTS_SKIPPED(Fault.INPUT),
    OUTPUT_LEFT_OUT(Fault.INPUT),
    UNDECLARED_INPUT(Fault.INPUT),
    ASKS_GIT(Fault.INPUT),
    SECRET_NOT_GRANTED(Fault.POLICY),
    SECRET_IN_ARTIFACT(Fault.POLICY),
    WIDENED(Fault.INPUT),
    SERVICE_UNAVAILABLE(Fault.POLICY),
    NOTHING_TO_VERIFY(Fault.INPUT),
    NOT_SEEN_TO_START(Fault.INPUT),
    START_NEEDS_MANAGER(Fault.INPUT),
    LIBRARY_MISSING(Fault.INPUT),
    NATIVE_MISMATCH(Fault.INPUT),
    OUTPUT_NOT_ISLETS(Fault.INPUT),
    BUILD_DISK_ERROR(Fault.UNAVAILABLE);

    private final Fault fault;

    BuildCode(Fault fault) {
        this.fault = fault;
    }

    public static IsletException sandboxUnavailable(String reason) {
        return new IsletException(SANDBOX_UNAVAILABLE, "This job runs scripts, and the sandbox can't start: " + reason)
                .withHint(
                        "The operator can install bubblewrap and allow user namespaces, or opt out with islet.build.sandbox=off.");
    }

    @Override
    public Fault fault() {
        return fault;
    }

    public static Problem ranWithoutSandbox(String reason) {
        return Problem.of(SANDBOX_UNAVAILABLE, "Scripts ran without the sandbox, which can't start: " + reason)
                .withHint("Install bubblewrap, or accept this with islet.build.sandbox=off.");
    }

    public static Problem asksGit(String subject) {
        return Problem.of(ASKS_GIT, subject + " asked git for its commit, and got no answer: a build has no history.")
                .withHint(
                        "If it stamps a release, let it read a variable, and give that with targetEnv, such as GIT_SHA={commit}.");
    }
}
