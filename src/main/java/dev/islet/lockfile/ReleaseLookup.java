package dev.islet.lockfile;

import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Answers what a lockfile doesn't record about an exact, already locked version. It never chooses a version. */
public interface ReleaseLookup {
    /** @param registryUrl the registry that the repository configures for this package; null for the operator's own */
    record Release(@Nullable String registryUrl, String name, String version) {}

    /** Each release's entry under {@code versions} in its packument. Throws if one can't be had. */
    Map<Release, JsonNode> describe(Collection<Release> releases);
}
