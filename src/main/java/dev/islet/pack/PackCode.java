package dev.islet.pack;

import dev.islet.problem.Code;

/** What is worth saying about the choice of an artifact's files. */
public enum PackCode implements Code {
    ENV_FILE_LEFT_OUT
}
