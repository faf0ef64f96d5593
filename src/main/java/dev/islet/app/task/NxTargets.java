package dev.islet.app.task;

import dev.islet.document.Json;
import dev.islet.script.ShellScript;
import dev.islet.workspace.Project;
import dev.islet.workspace.Subproject;
import dev.islet.workspace.Subprojects;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Decides where only Nx can say how to build, as plugins infer targets by running code. */
final class NxTargets {
    private final Workspace workspace;
    private final JsonNode settings;
    private final Map<String, String> dirsByName = new HashMap<>();

    private NxTargets(Workspace workspace, JsonNode settings) {
        this.workspace = workspace;
        this.settings = settings;
        Stream.concat(
                        workspace.projects().stream().map(Project::dir),
                        workspace.subprojects().stream().map(Subproject::dir))
                .filter(dir -> !dir.isEmpty())
                .forEach(dir -> dirsByName.put(Subprojects.nxName(workspace, dir), dir));
    }

    static Optional<NxTargets> of(Workspace workspace) {
        return workspace.rootProject().declares("nx") || workspace.rootProject().declares("@nrwl/workspace")
                ? workspace
                        .documents()
                        .config(workspace.pathOf(Subprojects.NX_WORKSPACE))
                        .map(settings -> new NxTargets(workspace, settings))
                : Optional.empty();
    }

    /** Whether Nx would do more, or something else, than run the package's script after those of its dependencies. */
    boolean overrules(Project project) {
        JsonNode target =
                Subprojects.nxSettings(workspace, project.dir()).path("targets").path("build");
        JsonNode dependsOn = target.has("dependsOn")
                ? target.path("dependsOn")
                : settings.path("targetDefaults").path("build").path("dependsOn");
        return target.has("executor")
                || target.has("command")
                || (project.scripts().containsKey("build")
                        && dependsOn
                                .valueStream()
                                .anyMatch(other -> !Json.text(other).equals("^build")));
    }

    boolean buildsDependencies() {
        return Json.strings(settings.path("targetDefaults").path("build").path("dependsOn"))
                .contains("^build");
    }

    boolean infersTargets() {
        return !settings.path("plugins").isEmpty();
    }

    /** A project that has no such target or configuration is passed over, or takes its default. */
    String command(Collection<String> dirs) {
        String names =
                dirs.stream().map(dir -> Subprojects.nxName(workspace, dir)).collect(Collectors.joining(","));
        return "nx run-many --target=build --configuration=production --skip-nx-cache --output-style=stream --projects="
                + ShellScript.quote(names);
    }

    /** The folders of the projects that one names without importing them. */
    Set<String> namedBy(String dir) {
        JsonNode project = Subprojects.nxSettings(workspace, dir);
        List<String> names = new ArrayList<>(Json.strings(project.path("implicitDependencies")));
        project.path("targets")
                .forEach(target -> target.path("dependsOn").forEach(other -> {
                    names.addAll(Json.strings(other.path("projects")));
                    names.add(Json.text(other).replaceFirst(":.*|^[^:]*$", ""));
                }));
        // Nx refuses a name that matches no project, even one that is ruled out.
        return names.stream()
                .map(name -> dirsByName.get(name.replaceFirst("^!", "")))
                .filter(Objects::nonNull)
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
