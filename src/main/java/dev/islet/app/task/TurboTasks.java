package dev.islet.app.task;

import dev.islet.document.Json;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The {@code dependsOn} of turbo.json, at the root and in packages. */
final class TurboTasks {
    private static final String INHERITED = "$TURBO_EXTENDS$";

    /** A script of a package, which the package needn't have. */
    record Task(Project project, String name) {}

    private final Workspace workspace;

    TurboTasks(Workspace workspace) {
        this.workspace = workspace;
    }

    /** As they are written: {@code name}, {@code ^name} or {@code package#name}. */
    List<String> dependsOn(Task task) {
        JsonNode root = tasksIn("");
        String qualified =
                (task.project().dir().isEmpty() ? "//" : task.project().name()) + "#" + task.name();
        List<String> inherited =
                Json.strings((root.has(qualified) ? root.path(qualified) : root.path(task.name())).path("dependsOn"));
        JsonNode own = tasksIn(task.project().dir()).path(task.name()).path("dependsOn");
        return (task.project().dir().isEmpty() || !own.isArray() ? Stream.of(INHERITED) : Json.strings(own).stream())
                .flatMap(name -> name.equals(INHERITED) ? inherited.stream() : Stream.of(name))
                // Turborepo 1 listed variables here.
                .filter(name -> !name.startsWith("$"))
                .toList();
    }

    List<Task> resolve(Project from, String written) {
        if (written.startsWith("^")) {
            return workspace.declaredDependenciesOf(from).stream()
                    .map(other -> new Task(other, written.substring(1)))
                    .toList();
        }
        int hash = written.lastIndexOf('#');
        String owner = written.substring(0, Math.max(0, hash));
        Optional<Project> project = hash < 0
                ? Optional.of(from)
                : owner.equals("//") ? Optional.of(workspace.rootProject()) : workspace.named(owner);
        return project.map(found -> new Task(found, written.substring(hash + 1))).stream()
                .toList();
    }

    private JsonNode tasksIn(String dir) {
        JsonNode config = Stream.of("turbo.json", "turbo.jsonc")
                .flatMap(name -> workspace.documents().config(workspace.pathOf(RepoPaths.child(dir, name))).stream())
                .findFirst()
                .orElseGet(Json::object);
        return config.has("tasks") ? config.path("tasks") : config.path("pipeline");
    }
}
