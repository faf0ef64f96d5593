package dev.islet.inputs;

import dev.islet.document.Json;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The tasks of turbo.json: the root's, under those of the packages that one extends, under its own. */
public final class TurboTasks {
    private static final String INHERITED = "$TURBO_EXTENDS$";
    private static final String ROOT = "$TURBO_ROOT$/";

    /**
     * @param dependsOn as they are written: {@code name}, {@code ^name} or {@code package#name}
     * @param inputs globs from the repository's root
     * @param sharedInputs the global ones, and the packages' files that define it
     * @param excluded whether {@code extends: false} says that the package has no such task
     */
    public record Definition(
            List<String> dependsOn, List<String> inputs, List<String> sharedInputs, boolean excluded) {}

    private record Config(String dir, String path, JsonNode json) {
        JsonNode tasks() {
            return json.has("tasks") ? json.path("tasks") : json.path("pipeline");
        }
    }

    private final Workspace workspace;
    private final Map<String, Optional<Config>> configs = new HashMap<>();

    TurboTasks(Workspace workspace) {
        this.workspace = workspace;
    }

    public Definition definitionOf(Project project, String name) {
        List<Config> chain = new ArrayList<>(configIn("").stream().toList());
        addWithBases(project.dir(), new HashSet<>(Set.of("")), chain);
        String qualified = (project.dir().isEmpty() ? "//" : project.name()) + "#" + name;
        List<String> dependsOn = List.of();
        List<String> own = List.of();
        List<String> shared = new ArrayList<>();
        boolean excluded = false;
        for (Config config : chain) {
            JsonNode task = config.tasks().path(config.tasks().has(qualified) ? qualified : name);
            boolean fresh = Json.text(task.path("extends")).equals("false");
            excluded = task.isMissingNode() ? excluded : fresh && task.size() == 1;
            dependsOn = over(fresh ? List.of() : dependsOn, task.path("dependsOn"));
            own = over(fresh ? List.of() : own, task.path("inputs"));
            if (config.dir().isEmpty()) {
                JsonNode root = config.json();
                Stream.of(
                                root.path("globalDependencies"),
                                root.path("globalDotEnv"),
                                root.path("global").path("inputs"))
                        .forEach(globs -> shared.addAll(located(Json.strings(globs), "")));
            } else {
                shared.add(config.path());
            }
        }

        // Turborepo 1 listed variables here.
        return new Definition(
                dependsOn.stream().filter(other -> !other.startsWith("$")).toList(),
                located(own, project.dir()),
                shared,
                excluded);
    }

    private void addWithBases(String dir, Set<String> seen, List<Config> chain) {
        if (seen.add(dir)) {
            configIn(dir).ifPresent(config -> {
                Json.strings(config.json().path("extends")).stream()
                        .flatMap(name -> workspace.named(name).stream())
                        .forEach(base -> addWithBases(base.dir(), seen, chain));
                chain.add(config);
            });
        }
    }

    /** A list replaces the inherited one, unless it names that. An input may also be an object with globs. */
    private static List<String> over(List<String> inherited, JsonNode written) {
        return !written.isArray()
                ? inherited
                : written.valueStream()
                        .flatMap(item -> Json.strings(item.isObject() ? item.path("globs") : item).stream())
                        .flatMap(item -> item.equals(INHERITED) ? inherited.stream() : Stream.of(item))
                        .distinct()
                        .toList();
    }

    /** A glob starts at the package that runs the task, wherever it was written. */
    private List<String> located(List<String> globs, String dir) {
        List<String> located = new ArrayList<>();
        for (String written : globs) {
            String sign = written.startsWith("!") ? "!" : "";
            String glob = written.substring(sign.length());
            if (glob.startsWith(ROOT)) {
                located.add(sign + RepoPaths.resolve(workspace.root(), glob.substring(ROOT.length())));
            } else if (!glob.startsWith("$")) {
                located.add(sign + RepoPaths.resolve(workspace.pathOf(dir), glob));
            }
        }
        return located;
    }

    /** The tasks that one entry of {@code dependsOn} means. Their packages needn't have such a script. */
    public List<Input.Task> resolve(Project from, String written) {
        if (written.startsWith("^")) {
            return workspace.declaredDependenciesOf(from).stream()
                    .map(other -> new Input.Task(other.dir(), written.substring(1)))
                    .toList();
        }
        int hash = written.lastIndexOf('#');
        String owner = written.substring(0, Math.max(0, hash));
        Optional<Project> project = hash < 0
                ? Optional.of(from)
                : owner.equals("//") ? Optional.of(workspace.rootProject()) : workspace.named(owner);
        return project.map(found -> new Input.Task(found.dir(), written.substring(hash + 1))).stream()
                .toList();
    }

    private Optional<Config> configIn(String dir) {
        return configs.computeIfAbsent(
                dir,
                any -> Stream.of("turbo.json", "turbo.jsonc")
                        .map(name -> workspace.pathOf(RepoPaths.child(dir, name)))
                        .flatMap(path ->
                                workspace.documents().config(path).map(json -> new Config(dir, path, json)).stream())
                        .findFirst());
    }
}
