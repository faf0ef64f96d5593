package dev.islet.pipeline;

import dev.islet.action.ToolVersions;
import dev.islet.app.AppStart;
import dev.islet.app.task.BuildTask;
import dev.islet.document.Json;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Contents;
import dev.islet.isolate.Selection;
import dev.islet.problem.Problem;
import dev.islet.source.RepoPaths;
import dev.islet.spec.ArtifactSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What a job would do, as far as that can be told without running anything.
 *
 * @param path the target's folder in the repository
 * @param node the versions that the repository asks for, the most binding first
 * @param start as the commit stands
 */
public record JobPlan(
        String path,
        List<String> node,
        String manager,
        List<Task> tasks,
        Contents contents,
        AppStart start,
        List<Problem> warnings) {
    /** @param folder where it runs, from the workspace root */
    public record Task(String label, String folder, String command, String reason) {}

    static JobPlan of(Selection selection, ArtifactSpec spec, List<BuildTask> tasks, ArtifactPlan unbuilt) {
        ToolVersions tools =
                ToolVersions.of(selection, selection.workspace().manager().family());
        // What seems to be missing may be what the tasks make.
        List<Problem> warnings =
                unbuilt.warnings().stream().filter(any -> tasks.isEmpty()).toList();
        return new JobPlan(
                RepoPaths.orDot(selection.workspace().pathOf(selection.dir())),
                tools.node(),
                (tools.family().command() + " " + tools.manager()).strip(),
                tasks.stream()
                        .map(task -> new Task(
                                task.label(),
                                RepoPaths.orDot(task.workingDir()),
                                task.command(),
                                reasonFor(task, selection, spec)))
                        .toList(),
                unbuilt.contents(),
                unbuilt.start(),
                warnings);
    }

    private static String reasonFor(BuildTask task, Selection selection, ArtifactSpec spec) {
        if (task.kind() == BuildTask.Kind.HOOK) {
            return "An install would run it, or it generates code.";
        }
        if (spec.build().command().filter(task.command()::equals).isPresent()) {
            return "It is the job's buildCommand.";
        }
        String whose = task.dir().equals(selection.target().dir())
                ? "It builds the target"
                : task.dir().isEmpty() ? "It builds at the root, for the target" : "The target needs this package";
        return whose
                + (task.need() == BuildTask.Need.REQUIRED
                        ? ", and the commit may lack its output."
                        : ". If it fails, the job only warns.");
    }

    /** A site, or a server without a start script, shows only in what its build writes. */
    private boolean knowsItsStart() {
        return tasks.isEmpty() || start.kind() != AppStart.Kind.LIBRARY;
    }

    public ObjectNode toJson() {
        ObjectNode json = Json.object()
                .put("target", contents.target())
                .put("path", path)
                .put("layout", contents.layout().id())
                .put("manager", manager);
        json.set("node", Json.array(node));
        ArrayNode listed = json.putArray("tasks");
        tasks.forEach(task -> listed.addObject()
                .put("package", task.label())
                .put("folder", task.folder())
                .put("command", task.command())
                .put("reason", task.reason()));
        json.set(
                "packages",
                Json.array(contents.packages().stream()
                        .map(Contents.Shipped::name)
                        .distinct()
                        .toList()));
        json.set("dependencies", Json.array(thirdParty()));
        json.set("start", knowsItsStart() ? start.toJson() : null);
        return json.set(
                "warnings",
                JsonMapper.shared()
                        .valueToTree(warnings.stream()
                                .map(warning -> JsonMapper.shared()
                                        .<ObjectNode>valueToTree(warning)
                                        .removeNulls())
                                .toList()));
    }

    private List<String> thirdParty() {
        Set<String> own =
                contents.packages().stream().map(Contents.Shipped::name).collect(Collectors.toSet());
        return contents.dependencies().stream()
                .filter(node -> !own.contains(node.name()))
                .map(node -> node.name() + "@" + node.version())
                .distinct()
                .sorted()
                .toList();
    }

    /** For a terminal. */
    public String describe() {
        List<String> lines = new ArrayList<>(List.of(
                contents.target() + " (" + path + ")",
                "Node: " + (node.isEmpty() ? "any; Islet takes its default" : String.join(", then ", node)),
                "Package manager: " + manager,
                tasks.isEmpty() ? "Tasks: none" : "Tasks:"));
        tasks.forEach(task -> lines.add("  " + task.label() + ": " + task.command() + "\n    " + task.reason()));
        lines.add("Packages: "
                + contents.packages().stream()
                        .map(Contents.Shipped::name)
                        .distinct()
                        .collect(Collectors.joining(", ")) + ", and "
                + thirdParty().size() + " of third parties");
        lines.add("Start: "
                + (!knowsItsStart()
                        ? "by what its build writes"
                        : start.describe() + (tasks.isEmpty() ? "" : ", unless its build writes something better")));
        warnings.forEach(warning -> lines.add("warning " + warning.describe()));
        return String.join("\n", lines);
    }
}
