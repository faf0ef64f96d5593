package dev.islet.pipeline;

import dev.islet.testing.Programs;
import dev.islet.workspace.Family;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** The package managers that Islet fetches, for tests of other packages. */
public final class RealManagers {
    private RealManagers() {}

    /** An environment in which this release comes first, with Node, and uses the machine's registry. */
    public static Map<String, String> environment(Path scratch, Family family, String version) throws IOException {
        Map<String, String> environment = new Workbench(scratch).tools(family, version);
        String registry = Programs.run(scratch, Map.of(), "npm config get registry");
        environment.putAll(Map.of(
                "YARN_NPM_REGISTRY_SERVER", registry,
                "YARN_ENABLE_TELEMETRY", "0",
                "npm_config_audit", "false",
                "npm_config_prefer_offline", "true"));
        return environment;
    }
}
