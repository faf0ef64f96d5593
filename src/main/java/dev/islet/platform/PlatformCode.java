package dev.islet.platform;

import dev.islet.problem.Code;

/** What a platform would refuse, or do other than expected. */
public enum PlatformCode implements Code {
    PLATFORM_ENTRY_POINT,
    PLATFORM_NODE_VERSION,
    PLATFORM_MANAGER_VERSION,
    PLATFORM_LOCKFILES,
    PLATFORM_SIZE,
    PLATFORM_DEPENDENCY,
    PLATFORM_REBUILDS
}
