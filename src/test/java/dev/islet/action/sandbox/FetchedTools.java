package dev.islet.action.sandbox;

import dev.islet.action.ToolVersions;
import dev.islet.action.cache.CacheHolds;
import dev.islet.build.Progress;
import dev.islet.net.SecretMask;
import dev.islet.workspace.Family;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;

/** The Node and package managers that builds use, for tests that run them directly. */
public final class FetchedTools {
    private FetchedTools() {}

    /** The start of a PATH, with a colon at its end. */
    public static String pathOf(BuildHost host, Family family, String version) throws IOException {
        try (CacheHolds holds = new CacheHolds(Progress.SILENT)) {
            JobProcesses processes = new JobProcesses(host.settings(), Progress.SILENT, SecretMask.NONE);
            return Toolchain.of(
                            new ToolVersions(family, version, List.of(), false),
                            host,
                            holds,
                            processes,
                            Progress.SILENT)
                    .folders()
                    .values()
                    .stream()
                    .map(folder -> folder + "/node_modules/.bin:")
                    .collect(Collectors.joining());
        }
    }
}
