package dev.islet.archive;

import dev.islet.problem.Code;

/** What can go wrong while an artifact's files are written. */
public enum ArchiveCode implements Code {
    FILE_CHANGED,
    PATH_CONFLICT
}
