package dev.islet.pack;

import dev.islet.problem.Code;
import dev.islet.problem.Fault;

/** What is worth saying about the choice of an artifact's files. */
public enum PackCode implements Code {
    ENV_FILE_LEFT_OUT;

    @Override
    public Fault fault() {
        return Fault.INPUT;
    }
}
