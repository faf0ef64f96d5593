package dev.islet.job;

import dev.islet.problem.Code;
import dev.islet.problem.Fault;

/** What goes wrong with a request for a job, or with the job as a whole. */
public enum JobCode implements Code {
    INVALID_REQUEST(Fault.INPUT),
    UNKNOWN_FIELD(Fault.INPUT),
    REQUEST_TOO_LARGE(Fault.LIMIT),
    IDEMPOTENCY_KEY_REUSED(Fault.INPUT),
    QUEUE_FULL(Fault.LIMIT),
    JOB_NOT_FOUND(Fault.INPUT),
    JOB_ALREADY_ENDED(Fault.INPUT),
    NO_ARTIFACT(Fault.INPUT),
    ARTIFACT_NOT_FOUND(Fault.INPUT),
    ARTIFACT_EXPIRED(Fault.INPUT),
    WORKER_LOST(Fault.UNAVAILABLE),
    SHUTTING_DOWN(Fault.UNAVAILABLE),
    HOST_BUSY(Fault.UNAVAILABLE),
    /** Worth a retry, since another job may have been the cause. */
    OUT_OF_MEMORY(Fault.UNAVAILABLE);

    private final Fault fault;

    JobCode(Fault fault) {
        this.fault = fault;
    }

    @Override
    public Fault fault() {
        return fault;
    }
}
