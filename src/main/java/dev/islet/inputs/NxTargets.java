package dev.islet.inputs;

import dev.islet.document.Json;
import dev.islet.pack.Glob;
import dev.islet.script.ShellScript;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Project;
import dev.islet.workspace.Subprojects;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The targets of Nx's settings, each over its defaults. Those that plugins infer by running code are known only to Nx. */
public final class NxTargets {
    private static final String BUILD = "build";
    private static final String DEPENDS_ON = "dependsOn";
    /** What Nx and its plugins take where a target names no inputs. */
    private static final List<String> USUAL_INPUTS = List.of("default", "production");

    /**
     * @param inputs globs from the repository's root
     * @param words those of its command and options
     */
    record Definition(List<Input.Task> dependsOn, List<String> inputs, List<String> words) {}

    private final Workspace workspace;
    private final ObjectNode settings;
    private final Optional<String> baseFile;
    private final NxProjects projects;

    private NxTargets(Workspace workspace, ObjectNode own) {
        this.workspace = workspace;
        this.projects = new NxProjects(workspace);
        String base = Json.text(own.path("extends"));
        String name = NameAndSpec.packageOf(base);
        String path = workspace
                .named(name)
                .map(project -> RepoPaths.resolve(project.dir(), RepoPaths.below(name, base)))
                .orElse(RepoPaths.normalize(base));
        this.baseFile = Stream.of(path, path + ".json")
                .filter(workspace::hasFile)
                .map(workspace::pathOf)
                .findFirst();
        this.settings = Json.shallowCopy(
                        baseFile.flatMap(workspace.documents()::config).orElseGet(Json::object))
                .setAll(own);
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
    public boolean overrules(Project project) {
        JsonNode target = targetOf(project.dir(), BUILD);
        boolean hasScript = project.scripts().containsKey(BUILD);
        JsonNode own = projects.settingsOf(project.dir()).path("targets").path(BUILD);
        JsonNode runner = hasScript || own.isMissingNode() ? own : target;
        return runner.has("executor")
                || runner.has("command")
                || (hasScript
                        && target.path(DEPENDS_ON)
                                .valueStream()
                                .anyMatch(other -> !Json.text(other).equals("^build")));
    }

    public boolean buildsDependenciesOf(String dir) {
        return Json.strings(targetOf(dir, BUILD).path(DEPENDS_ON)).contains("^build");
    }

    public boolean infersTargets() {
        return !settings.path("plugins").isEmpty();
    }

    /** A project that has no such target or configuration is passed over, or takes its default. */
    public String command(Collection<String> dirs) {
        String names =
                dirs.stream().map(dir -> Subprojects.nxName(workspace, dir)).collect(Collectors.joining(","));
        return "nx run-many --target=build --configuration=production --skip-nx-cache --output-style=stream --projects="
                + ShellScript.quote(names);
    }

    /** The folders of the projects that one names without importing them. */
    public Set<String> namedBy(String dir) {
        JsonNode project = projects.settingsOf(dir);
        List<String> implicit = Json.strings(project.path("implicitDependencies"));
        Set<String> dirs = projects.matching(implicit);
        // Nx refuses a name that matches no project, even one that is ruled out.
        implicit.forEach(name -> projects.named(name.replaceFirst("^!", "")).ifPresent(dirs::add));
        Stream.concat(Stream.of(BUILD), project.path("targets").propertyNames().stream())
                .flatMap(name -> targetOf(dir, name).path(DEPENDS_ON).valueStream())
                .flatMap(written -> inNamedProjects(written).stream())
                .forEach(task -> dirs.add(task.dir()));
        dirs.remove(dir);
        return dirs;
    }

    Definition definitionOf(String dir, String name) {
        ObjectNode target = targetOf(dir, name);
        List<Input.Task> dependsOn = new ArrayList<>();
        for (JsonNode written : target.path(DEPENDS_ON)) {
            String other = Json.text(written.isObject() ? written.path("target") : written);
            List<Input.Task> elsewhere = inNamedProjects(written);
            dependsOn.addAll(elsewhere);
            if (other.startsWith("^") || Json.isTrue(written.path("dependencies"))) {
                workspace.at(dir).stream()
                        .flatMap(project -> workspace.declaredDependenciesOf(project).stream())
                        .map(project -> new Input.Task(project.dir(), other.replace("^", "")))
                        .filter(task -> !task.name().equals(BUILD))
                        .forEach(dependsOn::add);
            } else if (elsewhere.isEmpty()) {
                dependsOn.add(new Input.Task(dir, other));
            }
        }
        List<String> inputs = new ArrayList<>(baseFile.stream().toList());
        addInputs(
                dir, target.has("inputs") ? target.path("inputs") : Json.array(USUAL_INPUTS), new HashSet<>(), inputs);
        List<String> words = Json.leaves(
                        Json.filter(target, Set.of("executor", "command", "options", "configurations")::contains))
                .stream()
                .flatMap(text -> ShellScript.fragments(text.replace(':', ' ')).stream())
                .toList();
        return new Definition(dependsOn, inputs, words);
    }

    /** An entry of {@code dependsOn} that is {@code project:target}, or an object with {@code projects}. */
    private List<Input.Task> inNamedProjects(JsonNode written) {
        String[] parts = Json.text(written).split(":", 2);
        return parts.length == 2
                ? projects.named(parts[0]).map(dir -> new Input.Task(dir, parts[1])).stream()
                        .toList()
                : projects.matching(Json.strings(written.path("projects"))).stream()
                        .map(dir -> new Input.Task(dir, Json.text(written.path("target"))))
                        .toList();
    }

    /** Those that start with {@code ^} are the dependencies' own, and a member follows its dependencies anyway. */
    private void addInputs(String dir, JsonNode written, Set<String> seen, List<String> globs) {
        for (JsonNode input : written) {
            String text = Json.text(
                    input.has("fileset") ? input.path("fileset") : input.has("input") ? input.path("input") : input);
            Set<String> owners =
                    input.has("projects") ? projects.matching(Json.strings(input.path("projects"))) : Set.of();
            for (String owner : owners.isEmpty() ? Set.of(dir) : owners) {
                if (text.contains("Root}")) {
                    String glob = text.replace("{projectRoot}", owner).replace("{workspaceRoot}", "");
                    String sign = glob.startsWith("!") ? "!" : "";
                    globs.add(sign + RepoPaths.resolve(workspace.root(), glob.substring(sign.length())));
                } else if (seen.add(owner + ":" + text)) {
                    addInputs(owner, namedInput(owner, text.replace("^", "")), seen, globs);
                }
            }
        }
    }

    private JsonNode namedInput(String dir, String name) {
        return Stream.of(projects.settingsOf(dir), settings)
                .map(holder -> holder.path("namedInputs").path(name))
                .filter(JsonNode::isArray)
                .findFirst()
                .orElseGet(() -> Json.array(name.equals("default") ? List.of("{projectRoot}/**/*") : List.of()));
    }

    private ObjectNode targetOf(String dir, String name) {
        JsonNode own = projects.settingsOf(dir).path("targets").path(name);
        ObjectNode target = Json.object();
        Stream.concat(defaultsOf(dir, name, Json.text(own.path("executor"))), Stream.of(own))
                .forEach(layer ->
                        layer.forEachEntry((field, value) -> target.set(field, spread(value, target.path(field)))));
        return target;
    }

    /** In a list, {@code ...} stands for the inherited one. */
    private static JsonNode spread(JsonNode value, JsonNode inherited) {
        return !value.isArray()
                ? value
                : Json.array(List.of())
                        .addAll(value.valueStream()
                                .flatMap(item ->
                                        Json.text(item).equals("...") ? inherited.valueStream() : Stream.of(item))
                                .toList());
    }

    /** The weakest first. Nx takes the executor's key, else the target's name, else the longest glob; each may hold a list with filters. */
    private Stream<JsonNode> defaultsOf(String dir, String name, String executor) {
        JsonNode all = settings.path("targetDefaults");
        Predicate<String> names = key -> key.equals(name) || Glob.compile(key).matches(name);
        if (all.isArray()) {
            return all.valueStream()
                    .filter(entry -> entry.has("target")
                            ? names.test(Json.text(entry.path("target")))
                            : Json.text(entry.path("executor")).equals(executor))
                    .filter(entry -> admits(entry.path("projects"), dir));
        }
        Stream<String> globs = all.propertyNames().stream()
                .filter(names)
                .sorted(Comparator.comparing(String::length).reversed());
        return Stream.concat(Stream.of(executor, name), globs)
                .map(key -> (all.path(key).isArray() ? all.path(key).valueStream() : Stream.of(all.path(key)))
                        .filter(entry ->
                                entry.isObject() && admits(entry.path("filter").path("projects"), dir))
                        .filter(entry -> executor.isEmpty()
                                || Set.of("", executor)
                                        .contains(Json.text(entry.path("filter").path("executor"))))
                        .toList())
                .filter(entries -> !entries.isEmpty())
                .limit(1)
                .flatMap(List::stream);
    }

    /** A filter that only excludes starts from all projects. */
    private boolean admits(JsonNode filter, String dir) {
        List<String> patterns = new ArrayList<>(Json.strings(filter));
        if (!patterns.isEmpty() && patterns.get(0).startsWith("!")) {
            patterns.add(0, "*");
        }
        return filter.isMissingNode() || projects.matching(patterns).contains(dir);
    }
}
