package dev.islet.report;

import dev.islet.problem.Code;

/** Why a question about an artifact has no answer. */
public enum ReportCode implements Code {
    PACKAGE_NOT_SHIPPED,
    NO_PREVIOUS_JOB
}
