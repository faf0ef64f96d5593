package dev.islet.access;

import dev.islet.problem.Code;
import dev.islet.problem.Fault;

/** Why a request was turned away. */
public enum AccessCode implements Code {
    UNAUTHENTICATED,
    FORBIDDEN,
    FOREIGN_HOST,
    FOREIGN_ORIGIN,
    SANDBOXED_CALLER,

    INVALID_SIGNED_URL,
    ISSUER_UNAVAILABLE;

    @Override
    public Fault fault() {
        return this == ISSUER_UNAVAILABLE ? Fault.UPSTREAM : Fault.POLICY;
    }
}
