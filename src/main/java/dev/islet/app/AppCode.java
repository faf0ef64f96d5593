package dev.islet.app;

import dev.islet.problem.Code;

/** What keeps an application from starting. */
public enum AppCode implements Code {
    MODULE_NOT_FOUND,
    ENTRY_NOT_LOADABLE,
    FILE_NOT_SHIPPED,
    HEALTH_CHECK_FAILED,
    START_FAILED,
    START_CRASHED,
    CHECK_SCRIPT_FAILED,
    NOTHING_STARTS_IT
}
