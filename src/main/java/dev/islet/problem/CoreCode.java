package dev.islet.problem;

/** What the isolator itself reports. */
public enum CoreCode implements Code {
    UNKNOWN_OPTION,
    INVALID_OPTION,
    UNKNOWN_TARGET,
    AMBIGUOUS_TARGET,
    WORKSPACE_NOT_FOUND,
    INVALID_MANIFEST,
    INVALID_CONFIG,
    CONFIG_IS_CODE,
    INVALID_ENCODING,
    MERGE_CONFLICT,
    LOCKFILE_MISSING,
    LOCKFILE_AMBIGUOUS,
    LOCKFILE_INVALID,
    LOCKFILE_UNSUPPORTED,
    LOCKFILE_OUTDATED,
    FILE_MISSING,
    PATH_OUTSIDE_WORKSPACE,
    UNSAFE_PATH,
    SYMLINK_ESCAPES,
    SYMLINK_BROKEN,
    LFS_POINTER,
    SUBMODULE_UNAVAILABLE,
    PATCH_NOT_PORTABLE,
    CANNOT_RELOCATE,
    CREDENTIAL_IN_DEPENDENCY,
    STRICT_WARNING,
    LIMIT_EXCEEDED(Fault.LIMIT),
    CANCELLED,
    INTERNAL_ERROR(Fault.INTERNAL),

    // Warnings
    ENTRY_POINT_MISSING,
    HOOK_DROPPED,
    UNKNOWN_SCRIPT,
    UNKNOWN_PATH,
    SETTING_LEFT_OUT,
    PEER_ADDED,
    POSSIBLE_SECRET,
    CREDENTIAL_REMOVED,
    EXTRA_FILES_UNMATCHED,
    BUILD_INPUT_OUTSIDE,
    COMMANDS_NOT_LINKED,
    LOCKFILE_EXCLUDED;

    private final Fault fault;

    CoreCode() {
        this(Fault.INPUT);
    }

    CoreCode(Fault fault) {
        this.fault = fault;
    }

    @Override
    public Fault fault() {
        return fault;
    }
}
