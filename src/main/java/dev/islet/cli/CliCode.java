package dev.islet.cli;

import dev.islet.problem.Code;

/** What only the command line reports. */
public enum CliCode implements Code {
    SERVER_UNREACHABLE,
    DIGEST_MISMATCH,
    FIREBASE_NOT_FOUND,
    PREDEPLOY_FAILED,
    OUTPUT_AMONG_SOURCES,
    FILE_ERROR
}
