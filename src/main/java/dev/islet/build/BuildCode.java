package dev.islet.build;

import dev.islet.problem.Code;
import dev.islet.problem.Fault;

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
    NOTHING_TO_VERIFY(Fault.INPUT),
    NOT_SEEN_TO_START(Fault.INPUT),
    START_NEEDS_MANAGER(Fault.INPUT),
    NATIVE_MISMATCH(Fault.INPUT),
    OUTPUT_NOT_ISLETS(Fault.INPUT),
    BUILD_DISK_ERROR(Fault.UNAVAILABLE);

    private final Fault fault;

    BuildCode(Fault fault) {
        this.fault = fault;
    }

    @Override
    public Fault fault() {
        return fault;
    }
}
