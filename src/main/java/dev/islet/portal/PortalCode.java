package dev.islet.portal;

import dev.islet.problem.Code;
import dev.islet.problem.Fault;

/** What goes wrong in a browser alone. */
public enum PortalCode implements Code {
    FORM_EXPIRED,
    SIGN_IN_FAILED,
    PAGE_NOT_FOUND;

    @Override
    public Fault fault() {
        return this == PAGE_NOT_FOUND ? Fault.INPUT : Fault.POLICY;
    }
}
