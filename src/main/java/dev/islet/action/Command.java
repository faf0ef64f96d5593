package dev.islet.action;

import dev.islet.document.Json;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import tools.jackson.databind.node.ObjectNode;

/**
 * A shell script and its surroundings.
 *
 * @param subject what it is, as the subject of a sentence; no part of the key
 * @param announcement the line for the log when it starts; no part of the key
 * @param mountPoint where the sandbox shows the inputs
 * @param dir the working folder, from the mount point
 * @param defaults Islet's own variables for this command, which the operator's override
 * @param variables those of the job's variables that reach it
 * @param secrets variables that are on no command line, and in the key only as a hash
 * @param homeFiles texts by their names in the home folder
 * @param refusesRoot whether it runs a program that does, as PostgreSQL, or a second sandbox
 */
public record Command(
        String subject,
        String announcement,
        String script,
        String mountPoint,
        String dir,
        ToolVersions tools,
        Access access,
        Map<String, String> defaults,
        Map<String, String> variables,
        Map<String, String> secrets,
        Map<String, String> homeFiles,
        Optional<Duration> timeout,
        boolean refusesRoot) {
    public static final String REPOSITORY = "/repo";

    /** Another than the build's, so that a path which a build baked in shows. It is deep, so that {@code ../..} shows too. */
    public static final String ARTIFACT = "/srv/islet/run/artifact";

    /** The file in the home folder from which a result's report is read. */
    public static final String REPORT = "report";

    /** What a process may reach. */
    public enum Access {
        /** The network, the registries, and the download cache for writing. */
        INSTALL,
        /** The network only if the operator allows builds that. */
        BUILD,
        /** Neither the network nor the operator's variables, which may be secrets. */
        NONE
    }

    /** The same surroundings without the secrets, for someone to look around in. */
    public Command byHand() {
        return new Command(
                subject,
                announcement,
                "exec \"$@\"",
                mountPoint,
                dir,
                tools,
                access,
                defaults,
                variables,
                Map.of(),
                homeFiles,
                timeout,
                refusesRoot);
    }

    ObjectNode toJson() {
        ObjectNode json = Json.object()
                .put("script", script)
                .put("mountPoint", mountPoint)
                .put("dir", dir)
                .put("tools", tools.toString())
                .put("access", access.name())
                .put("secrets", BuildGrant.hashOf(secrets))
                .put("refusesRoot", refusesRoot)
                .put("timeout", timeout.map(Duration::toString).orElse(""));
        return json.set("defaults", Json.object(new TreeMap<>(defaults)))
                .set("variables", Json.object(new TreeMap<>(variables)))
                .set("homeFiles", Json.object(new TreeMap<>(homeFiles)));
    }
}
