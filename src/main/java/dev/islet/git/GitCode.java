package dev.islet.git;

import dev.islet.problem.Code;
import dev.islet.problem.Fault;

/** What can go wrong between a repository's URL and its files. */
public enum GitCode implements Code {
    INVALID_REPO_URL(Fault.INPUT),
    INVALID_REF(Fault.INPUT),
    UNKNOWN_REPOSITORY(Fault.INPUT),
    UNKNOWN_REF(Fault.INPUT),
    AMBIGUOUS_REF(Fault.INPUT),
    EMPTY_REPOSITORY(Fault.INPUT),
    UNSUPPORTED_REPOSITORY(Fault.INPUT),

    REPOSITORY_AUTH_FAILED(Fault.INPUT),
    UNTRUSTED_HOST(Fault.INPUT),
    OBJECT_TOO_LARGE(Fault.LIMIT),
    GIT_HOST_UNAVAILABLE(Fault.UPSTREAM),
    MIRROR_UNAVAILABLE(Fault.UNAVAILABLE);

    private final Fault fault;

    GitCode(Fault fault) {
        this.fault = fault;
    }

    @Override
    public Fault fault() {
        return fault;
    }
}
