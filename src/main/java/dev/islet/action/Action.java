package dev.islet.action;

import dev.islet.archive.ArtifactFile;
import dev.islet.document.Json;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * All that decides a result. Its canonical JSON is the cache key, so nothing else may reach the process.
 *
 * @param command empty for work that Islet does itself
 * @param install the install whose node_modules lie beside the inputs
 * @param parameters of an install, the optional packages that it should get; of an action in one, that install's report
 */
public record Action(
        Kind kind, InputTree inputs, Optional<Command> command, Optional<Action> install, List<String> parameters) {
    public enum Kind {
        /** What the package manager makes stays in the checkout, for later actions. */
        INSTALL,
        /** An install whose node_modules are its output. */
        MODULES,
        /** An install into an image's root. */
        SYSTEM,
        TASK,
        /** What the program writes is no output. */
        START,
        /** Which release of Node some pins mean. */
        TOOLS,
        LAYER,
        /** The one kind that belongs to no repository. */
        BASE;

        public boolean installs() {
            return this == INSTALL || this == MODULES || this == SYSTEM;
        }

        /** Any node makes the same bytes of an image, and sooner than it would fetch them. */
        boolean isSharedInCluster() {
            return this != LAYER && this != BASE;
        }
    }

    public static Action process(Kind kind, InputTree inputs, Command command) {
        return new Action(kind, inputs, Optional.of(command), Optional.empty(), List.of());
    }

    public static Action internal(Kind kind, List<ArtifactFile> inputs, String... parameters) {
        return new Action(kind, InputTree.of(inputs), Optional.empty(), Optional.empty(), List.of(parameters));
    }

    /** @param environment what the executor adds to a command */
    ObjectNode toJson(Function<Command, JsonNode> environment) {
        ObjectNode json = Json.object().put("kind", kind.name()).put("inputs", inputs.hash());
        command.ifPresent(own -> json.set("command", own.toJson()).set("environment", environment.apply(own)));
        install.ifPresent(below -> json.set("install", below.toJson(environment)));
        return json.set("parameters", Json.array(parameters));
    }
}
