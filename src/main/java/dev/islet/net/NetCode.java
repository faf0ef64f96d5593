package dev.islet.net;

import dev.islet.problem.Code;
import dev.islet.problem.Fault;

/** What keeps Islet from making a request. */
public enum NetCode implements Code {
    URL_NOT_ALLOWED,
    ADDRESS_NOT_ALLOWED,
    LOGIN_UNAVAILABLE;

    @Override
    public Fault fault() {
        return this == LOGIN_UNAVAILABLE ? Fault.UNAVAILABLE : Fault.POLICY;
    }
}
